package org.shica.internal.data.rows;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.List;
import org.shica.Precision;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Events;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.SelectedSamples;
import org.shica.internal.data.Store;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.FusedPass;
import org.shica.internal.plan.PassPlan;

/** Rows on this machine. */
public record LocalRows(Samples source, int height, long samples, String storage) implements StackedRows {
    /** The samples of one task. */
    private static final int CHUNK = 6 * TILE;

    @Override
    public LocalRows select(Stretches stretches) {
        return new LocalRows(new SelectedSamples(source, height, stretches), height, stretches.samples(), storage);
    }

    @Override
    public Matrix sum(BlockSum terms, Matrix factor, boolean single, Workers workers) {
        return terms.over(source, samples, factor, single, "", workers);
    }

    @Override
    public void addTo(Block sum, BlockSum terms, Block factor, Workers workers) {
        terms.addTo(sum, source, samples, factor, workers);
    }

    @Override
    public Matrix[] times(List<Filter> filters, boolean single, Workers workers) {
        int n = Math.toIntExact(samples);
        Matrix[] outputs = filters.stream()
                .map(filter -> new Matrix(filter.operator().rows(), n))
                .toArray(Matrix[]::new);
        Workers team = workers.forWork(2.0 * outputs[0].rows() * height * n);
        try (Events.Timed event = Events.pass("filter", height, samples, single);
                Arena arena = new Arena(single, workers.memory())) {
            List<Block> operators = filters.stream()
                    .map(filter -> arena.copyOf(filter.operator()))
                    .toList();
            PerThread<Buffer> rooms = new PerThread<>(team, () -> new Buffer(arena));
            PerThread<Buffer> products = new PerThread<>(team, () -> new Buffer(arena));
            team.forEach("", (n + CHUNK - 1) / CHUNK, (chunk, slot) -> {
                int[] at = {chunk * CHUNK};
                source.forEachBlock(at[0], Math.min(n, at[0] + CHUNK), height, rooms.get(slot), block -> {
                    for (int k = 0; k < outputs.length; k++) {
                        Block operator = operators.get(k);
                        Block product = products.get(slot).block(operator.rows(), block.columns());
                        BlockSum.filter(operator, block.rows(filters.get(k).firstRow(), operator.columns()), product);
                        product.read(outputs[k].data(), at[0], n);
                    }
                    at[0] += block.columns();
                });
            });
        }
        return outputs;
    }

    /** A pass in single precision gets a copy, if it is small and the samples do not already lie so. The bits are the same. */
    @Override
    public DataPass pass(Precision precision, Owner owner, Workers workers) {
        boolean lieSo = source.tiles()
                .filter(tiles -> tiles.values().apply(0) instanceof FloatMatrix)
                .isPresent();
        if (precision != Precision.SINGLE || lieSo || height * samples > PassPlan.MAX_COPIED) {
            return owner.own(fusedPass(precision, workers));
        }
        Store copy = owner.own(new Store(height, samples, TILE, height, true, workers.memory()));
        workers.forEach("", (int) ((samples + TILE - 1) / TILE), (tile, slot) -> {
            int count = (int) Math.min(TILE, samples - (long) tile * TILE);
            try (Staging values = Staging.of((long) height * TILE)) {
                source.read((long) tile * TILE, count, values.values(), TILE);
                copy.write(0, height, (long) tile * TILE, count, values.values(), 0, TILE);
            }
        });
        return owner.own(new LocalRows(copy, height, samples, storage).fusedPass(precision, workers));
    }

    /** Returns the pass over the samples where they lie. The caller closes it. */
    public FusedPass fusedPass(Precision precision, Workers workers) {
        return new FusedPass(() -> source, height, samples, precision, Kernels.active(), workers);
    }
}
