package org.shica.internal.data.pass;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.function.Supplier;
import org.shica.Precision;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.TileProducts;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Events;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;

/**
 * Projects, responds and projects back, tile by tile while each is in cache. The samples are read once, and nothing of
 * their size is allocated. One thread calls it at a time.
 */
public final class FusedPass implements DataPass, AutoCloseable {
    /** A chunk of tiles is one task. It should outweigh its own set-up, and there should be enough to share out. */
    private static final double MIN_CHUNK_FLOPS = 1e6;

    private static final int MIN_CHUNK_TILES = 2;
    private static final int MAX_CHUNKS = 256;

    /** The response costs about this many operations for each value. */
    private static final int RESPONSE_FLOPS = 100;

    /** A fit of fewer samples is over before the JVM has compiled the register-blocked products. BLAS is fast at once. */
    private static final int FEW_SAMPLES = 2_000;

    private final int depth;
    private final long samples;
    private final boolean single;
    private final Kernels kernels;
    private final Workers workers;
    private final PerThread<TileWorker> workspaces;
    private int rows;
    private int passes;

    /** Prepares passes in double precision. */
    public FusedPass(Supplier<Samples> source, int depth, long samples, Kernels kernels, Workers workers) {
        this(source, depth, samples, Precision.DOUBLE, kernels, workers);
    }

    /**
     * Prepares passes over samples with {@code depth} rows.
     *
     * @param source gives each thread its way to read them
     * @param precision of the two products. Mixed stands for the few passes in double that end a fit in single, which
     *     would not repay compiling the register-blocked products either.
     */
    public FusedPass(
            Supplier<Samples> source, int depth, long samples, Precision precision, Kernels kernels, Workers workers) {
        this.depth = depth;
        this.samples = samples;
        single = precision == Precision.SINGLE;
        this.kernels = kernels;
        this.workers = workers;
        workspaces = new PerThread<>(
                workers, () -> new TileWorker(source.get(), products(precision), rows * depth), TileWorker::close);
    }

    @Override
    public PassMeans run(Matrix operator, Response response) {
        return PassMeans.of(sums(operator, response, MAX_CHUNKS), operator, samples);
    }

    /**
     * Returns the sums of f(Bx) xᵀ, row after row, and then the response's, which add across parts of the data. A part
     * is one thread's task already, so it is not cut into chunks.
     */
    public double[] sumsOfPart(Matrix operator, Response response) {
        return sums(operator, response, 1);
    }

    private double[] sums(Matrix operator, Response response, int mostChunks) {
        if (operator.columns() != depth) {
            throw new IllegalArgumentException(operator + " does not act on " + depth + " rows");
        }
        if (operator.rows() != rows) {
            workspaces.close();
            rows = operator.rows();
        }
        long tiles = (samples + TILE - 1) / TILE;
        double tileFlops = (4.0 * depth + RESPONSE_FLOPS) * rows * TILE;
        long least = Math.max(MIN_CHUNK_TILES, (long) (MIN_CHUNK_FLOPS / tileFlops));
        int chunks = Integer.highestOneBit((int) Math.max(1, Math.min(mostChunks, tiles / least)));
        int pass = passes++;
        try (Events.Timed event = Events.pass("gradient", depth, samples, single)) {
            return workers.forWork(tileFlops * tiles)
                    .sum("", chunks, rows * depth + response.sums(), (partial, chunk, slot) -> {
                        long from = tiles * chunk / chunks * TILE;
                        long to = Math.min(samples, tiles * (chunk + 1) / chunks * TILE);
                        TileWorker worker = workspaces.get(slot);
                        worker.load(operator, pass);
                        worker.sum(response, kernels, from, to, partial, workers);
                    });
        } catch (RuntimeException e) {
            // A pass that was cut short leaves running sums behind.
            workspaces.close();
            throw e;
        }
    }

    @Override
    public void close() {
        workspaces.close();
    }

    private TileProducts products(Precision precision) {
        return precision != Precision.DOUBLE || samples < FEW_SAMPLES
                ? TileProducts.onBlas(rows, depth, single)
                : kernels.products(rows, depth);
    }
}
