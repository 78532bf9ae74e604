package org.shica.internal.data.rows;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.shica.Precision;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Blocks;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.FusedPass;

/**
 * Rows on this machine, which are their own only part.
 *
 * @param source gives each thread its way to read them
 */
public record LocalRows(Supplier<Samples> source, int height, long samples, Workers workers) implements StackedRows {
    @Override
    public Matrix[] sum(long size, Work<Matrix[]> work) {
        return work.apply(this, 0);
    }

    @Override
    public Matrix columns(int rows, Work<Matrix> work) {
        return work.apply(this, 0);
    }

    @Override
    public DataPass pass(Precision precision, Owner owner) {
        return owner.own(fusedPass(precision));
    }

    @Override
    public LocalRows blocks(long[] starts, int length) {
        return new LocalRows(
                () -> new Blocks(source.get(), height, starts, length), height, (long) starts.length * length, workers);
    }

    /** Returns the most samples that {@link #forEachTile} hands over at once. */
    public int tileLength() {
        return TILE;
    }

    /** Hands over the samples in order, as rows × a few samples in native memory of either precision. */
    public void forEachTile(boolean single, Consumer<Block> action) {
        Samples all = source.get();
        try (NativeArray copy = single ? new FloatMatrix(height, TILE) : new NativeMatrix(height, TILE)) {
            for (long first = 0; first < samples; first += TILE) {
                int count = (int) Math.min(TILE, samples - first);
                Optional<Tile> tile = all.tileAt(first, count);
                if (tile.isPresent()) {
                    tile.get().copyTo(copy);
                } else {
                    double[] values = new double[height * TILE];
                    all.read(first, count, values, TILE);
                    copy.write(0, values, 0, values.length);
                }
                action.accept(copy.all().columns(0, count));
            }
        }
    }

    /** Returns each operator times its own rows, which follow those of the one before. The operators have equal heights. */
    public Matrix byView(Matrix[] operators) {
        int p = operators[0].rows();
        Matrix product = new Matrix(operators.length * p, Math.toIntExact(samples));
        int width = Projection.longBlock(height, samples);
        for (int first = 0; first < samples; first += width) {
            Matrix block = new Matrix(height, (int) Math.min(width, samples - first));
            source.get().read(first, block.columns(), block.data(), block.columns());
            for (int i = 0, row = 0; i < operators.length; row += operators[i++].columns()) {
                product.setBlock(
                        i * p, first, operators[i].times(block.block(row, 0, operators[i].columns(), block.columns())));
            }
        }
        return product;
    }

    FusedPass fusedPass(Precision precision) {
        return new FusedPass(source, height, samples, precision, Kernels.active(), workers);
    }

    Matrix project(Matrix operator) {
        Matrix product = new Matrix(operator.rows(), Math.toIntExact(samples));
        int width = Projection.longBlock(height, samples);
        workers.forWork(2.0 * operator.data().length * samples)
                .forEach("", (product.columns() + width - 1) / width, (index, slot) -> {
                    Matrix block = new Matrix(height, Math.min(width, product.columns() - index * width));
                    source.get().read((long) index * width, block.columns(), block.data(), block.columns());
                    product.setBlock(0, index * width, operator.times(block));
                });
        return product;
    }

    Matrix copy(int[] rows) {
        int n = Math.toIntExact(samples);
        Matrix copy = new Matrix(rows.length, n);
        Samples all = source.get();
        int width = Math.min(TILE, n);
        double[] tile = new double[height * width];
        for (int first = 0; first < n; first += width) {
            int count = Math.min(width, n - first);
            all.read(first, count, tile, width);
            for (int k = 0; k < rows.length; k++) {
                System.arraycopy(tile, rows[k] * width, copy.data(), k * n + first, count);
            }
        }
        return copy;
    }
}
