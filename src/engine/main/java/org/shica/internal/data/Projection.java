package org.shica.internal.data;

import static org.shica.internal.blas.Blas.Form.PLAIN;

import org.shica.ViewReader;
import org.shica.internal.blas.Blas;
import org.shica.internal.blas.NativeMatrix;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.PerThread;
import org.shica.internal.runtime.Workers;

/** Multiplies a view by an operator, block by block: along time if it is long, and along its channels if it is wide. */
public final class Projection {
    private static final int LONG_BLOCK_DOUBLES = 1 << 16;
    private static final int LEAST_LONG_BLOCK = 6 * Kernels.TILE;
    private static final int WIDE_BLOCK_DOUBLES = 1 << 21;

    /** Takes the product's columns from {@code first} on, with {@code stride} between rows. Threads call it at once. */
    public interface Sink {
        void accept(long first, int count, double[] values, int stride);
    }

    private Projection() {}

    /** Returns how many channels of a wide view to read at once, each with this many samples. */
    public static int wideBlock(int channels, long samples) {
        return (int) Math.max(1, Math.min(channels, WIDE_BLOCK_DOUBLES / samples));
    }

    /** Returns how many samples of a long view to read at once: whole tiles, unless there are fewer samples. */
    public static int longBlock(int channels, long samples) {
        int fitting = LONG_BLOCK_DOUBLES / channels / Kernels.TILE * Kernels.TILE;
        return (int) Math.min(samples, Math.max(LEAST_LONG_BLOCK, fitting));
    }

    /** Hands the sink operator × view for the samples from {@code first} on. */
    public static void of(ViewReader view, Matrix operator, long first, long count, Workers workers, Sink sink) {
        Workers team = workers.forWork(2.0 * operator.data().length * count);
        if (operator.columns() > Math.max(count, LEAST_LONG_BLOCK)) {
            sink.accept(first, (int) count, alongChannels(view, operator, first, (int) count, team), (int) count);
            return;
        }
        int width = longBlock(operator.columns(), count);
        try (PerThread<Workspace> spaces = new PerThread<>(
                team, () -> new Workspace(operator.rows(), operator.columns(), width), Workspace::close)) {
            team.forEach("", Math.toIntExact((count + width - 1) / width), (index, slot) -> {
                long start = (long) index * width;
                int samples = (int) Math.min(width, count - start);
                Workspace space = spaces.get(slot);
                space.multiply(view, operator, 0, first + start, samples, space.result);
                sink.accept(first + start, samples, space.result, width);
            });
        }
    }

    private static double[] alongChannels(ViewReader view, Matrix operator, long first, int count, Workers team) {
        int height = wideBlock(operator.columns(), count);
        int rows = operator.rows();
        try (PerThread<Workspace> spaces =
                new PerThread<>(team, () -> new Workspace(rows, height, count), Workspace::close)) {
            return team.sum("", (operator.columns() + height - 1) / height, rows * count, (partial, index, slot) -> {
                int channel = index * height;
                Matrix part = operator.block(0, channel, rows, Math.min(height, operator.columns() - channel));
                spaces.get(slot).multiply(view, part, channel, first, count, partial);
            });
        }
    }

    private static final class Workspace {
        private final double[] block;
        private final double[] result;
        private final NativeMatrix left;
        private final NativeMatrix right;
        private final NativeMatrix product;

        Workspace(int rows, int channels, int width) {
            block = new double[channels * width];
            result = new double[rows * width];
            left = new NativeMatrix(rows, channels);
            right = new NativeMatrix(channels, width);
            product = new NativeMatrix(rows, width);
        }

        void multiply(ViewReader view, Matrix operator, int firstChannel, long first, int count, double[] into) {
            int channels = operator.columns();
            view.read(firstChannel, channels, first, count, block, 0, right.columns());
            right.write(0, block, 0, channels * right.columns());
            for (int r = 0; r < operator.rows(); r++) {
                left.write((long) r * left.columns(), operator.data(), r * channels, channels);
            }
            Blas.gemm(operator.rows(), count, channels, left, PLAIN, right, PLAIN, false, product);
            product.read(0, into, 0, result.length);
        }

        void close() {
            left.close();
            right.close();
            product.close();
        }
    }
}
