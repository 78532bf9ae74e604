package org.shica.internal.data.rows;

import java.util.function.Supplier;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;

/**
 * Sums of outer products, by dsyrk on panels that stay in cache.
 *
 * @param groups how many separate matrices to sum; each takes the next {@code size} rows of a panel
 * @param size the order of each
 * @param depth how many vectors are summed over
 * @param form transposed if a panel holds one vector in each row, with {@code size} as its stride
 */
public record Gram(int groups, int size, long depth, Blas.Form form) {
    private static final int PANEL_DOUBLES = 1 << 15;
    private static final int MIN_PANEL = 512;
    private static final int MAX_PANEL = 1 << 13;
    private static final int MIN_CHUNK = 1024;
    private static final double MIN_CHUNK_FLOPS = 2e6;
    private static final int MAX_CHUNKS = 64;

    /** Returns the Gram matrix of some rows of samples. */
    public static Gram ofRows(int rows, long samples) {
        return new Gram(1, rows, samples, Blas.Form.PLAIN);
    }

    /**
     * Returns each group's sum, multiplied by a factor.
     *
     * @param source gives each thread its way to read the panels
     */
    public Matrix[] sum(Supplier<Samples> source, double factor, Workers workers, String stage) {
        double flops = (double) groups * size * size * depth;
        Workers team = workers.forWork(flops);
        requireMemory(team);
        double affordable = Math.min((double) depth / MIN_CHUNK, flops / MIN_CHUNK_FLOPS);
        int chunks = Integer.highestOneBit((int) Math.max(1, Math.min(MAX_CHUNKS, affordable)));
        long longest = (depth + chunks - 1) / chunks;
        int widest = Math.max(MIN_PANEL, Math.min(MAX_PANEL, PANEL_DOUBLES / (groups * size)));
        long panels = (longest + widest - 1) / widest;
        int width = (int) ((longest + panels - 1) / panels);
        try (PerThread<Workspace> spaces =
                new PerThread<>(team, () -> new Workspace(this, source.get(), width), Workspace::close)) {
            double[] packed = team.sum(
                    stage,
                    chunks,
                    packedLength(),
                    (partial, chunk, slot) ->
                            spaces.get(slot).sum(depth * chunk / chunks, depth * (chunk + 1) / chunks, partial, team));
            return unpack(packed, factor);
        }
    }

    void requireMemory(Workers team) {
        long bytes = 8L * groups * size * size;
        Memory.require(
                bytes * (team.threads() + 4) / 2,
                bytes * team.threads(),
                "A covariance of order " + size,
                "use fewer channels, components or threads");
    }

    int packedLength() {
        return Math.toIntExact((long) groups * size * (size + 1) / 2);
    }

    /** Copies the groups' lower triangles, row after row. */
    void pack(NativeArray sums, double[] packed) {
        for (int row = 0, k = 0; row < groups * size; k += row % size + 1, row++) {
            sums.read((long) row * size, packed, k, row % size + 1);
        }
    }

    Matrix[] unpack(double[] packed, double factor) {
        Matrix[] matrices = new Matrix[groups];
        for (int group = 0, k = 0; group < groups; group++) {
            Matrix matrix = new Matrix(size, size);
            for (int r = 0; r < size; r++) {
                for (int c = 0; c <= r; c++, k++) {
                    matrix.set(r, c, packed[k] * factor);
                    matrix.set(c, r, packed[k] * factor);
                }
            }
            matrices[group] = matrix;
        }
        return matrices;
    }

    private static final class Workspace {
        private final Gram shape;
        private final Samples source;
        private final int width;
        private final double[] values;
        private final NativeMatrix panel;
        private final NativeMatrix sum;

        Workspace(Gram shape, Samples source, int width) {
            this.shape = shape;
            this.source = source;
            this.width = width;
            int rows = shape.groups * shape.size;
            // An odd number of cache lines between rows keeps them in different cache sets.
            int stride = (width + 7) / 8 * 8 | 8;
            boolean plain = shape.form == Blas.Form.PLAIN;
            values = new double[Math.multiplyExact(rows, plain ? stride : width)];
            panel = plain ? new NativeMatrix(rows, stride) : new NativeMatrix(width, rows);
            sum = new NativeMatrix(rows, shape.size);
        }

        void sum(long from, long to, double[] packed, Workers workers) {
            int size = shape.size;
            for (long first = from; first < to; first += width) {
                workers.checkCancelled();
                int count = (int) Math.min(width, to - first);
                source.read(first, count, values, panel.columns());
                panel.write(0, values, 0, values.length);
                for (int group = 0; group < shape.groups; group++) {
                    Blas.syrk(size, count, panel, shape.form, first > from, sum, group * size);
                }
            }
            shape.pack(sum, packed);
        }

        void close() {
            panel.close();
            sum.close();
        }
    }
}
