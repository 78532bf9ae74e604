package org.shica.internal.data;

import static org.shica.internal.arithmetic.blas.Blas.Form.PLAIN;

import java.util.List;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;

/** Multiplies a view by an operator, block by block: along time if it is long, and along its channels if it is wide. */
public final class Projection {
    private static final int LONG_BLOCK_DOUBLES = 1 << 16;
    private static final int MIN_LONG_BLOCK = 6 * Kernels.TILE;
    private static final int WIDE_BLOCK_DOUBLES = 1 << 21;

    /** A stack of products may be this many long blocks in size, since shorter reads of a file cost more. */
    private static final int STACKED_BLOCKS = 8;

    /** Takes the product's columns from {@code first} on, with {@code stride} between rows. Threads call it at once. */
    public interface Sink {
        void accept(long first, int count, double[] values, int stride);
    }

    private Projection() {}

    /** Returns whether a view of this shape is read along its channels, and not along time. */
    public static boolean isWide(int channels, long samples) {
        return channels > Math.max(samples, MIN_LONG_BLOCK);
    }

    /** Returns how many channels of a wide view to read at once, each with this many samples. */
    public static int wideBlock(int channels, long samples) {
        return (int) Math.max(1, Math.min(channels, WIDE_BLOCK_DOUBLES / samples));
    }

    /** Returns how many samples of a long view to read at once: whole tiles, unless there are fewer samples. */
    public static int longBlock(int channels, long samples) {
        int fitting = LONG_BLOCK_DOUBLES / channels / Kernels.TILE * Kernels.TILE;
        return (int) Math.min(samples, Math.max(MIN_LONG_BLOCK, fitting));
    }

    /** Hands the sink operator × view for the samples from {@code first} on. */
    public static void of(ViewReader view, Matrix operator, long first, long count, Workers workers, Sink sink) {
        Workers team = workers.forWork(2.0 * operator.data().length * count);
        if (isWide(operator.columns(), count)) {
            sink.accept(first, (int) count, alongChannels(view, operator, first, (int) count, team), (int) count);
            return;
        }
        alongTime(List.of(view), List.of(operator), first, count, longBlock(operator.columns(), count), "", team, sink);
    }

    /**
     * Hands the sink the products of several long views, one below the other, so that it gets each stretch of time
     * whole. The operators have equal heights.
     */
    public static void stacked(
            List<ViewReader> views, List<Matrix> operators, long samples, String stage, Workers workers, Sink sink) {
        int rows = operators.get(0).rows();
        int widest = widest(operators);
        int width = longBlock(Math.max(widest, rows * views.size() / STACKED_BLOCKS), samples);
        Workers team = workers.forWork(2.0 * views.size() * rows * widest * samples);
        alongTime(views, operators, 0, samples, width, stage, team, sink);
    }

    private static void alongTime(
            List<ViewReader> views,
            List<Matrix> operators,
            long first,
            long count,
            int width,
            String stage,
            Workers team,
            Sink sink) {
        int rows = operators.get(0).rows();
        PerThread<double[]> stacks = new PerThread<>(team, () -> new double[views.size() * rows * width]);
        try (PerThread<Workspace> spaces =
                new PerThread<>(team, () -> new Workspace(rows, widest(operators), width), Workspace::close)) {
            team.forEach(stage, Math.toIntExact((count + width - 1) / width), (index, slot) -> {
                long start = first + (long) index * width;
                int samples = (int) Math.min(width, first + count - start);
                for (int i = 0; i < views.size(); i++) {
                    team.checkCancelled();
                    spaces.get(slot)
                            .multiply(views.get(i), operators.get(i), 0, start, samples, stacks.get(slot), i * rows);
                }
                sink.accept(start, samples, stacks.get(slot), width);
            });
        }
    }

    private static int widest(List<Matrix> operators) {
        return operators.stream().mapToInt(Matrix::columns).max().orElseThrow();
    }

    private static double[] alongChannels(ViewReader view, Matrix operator, long first, int count, Workers team) {
        int height = wideBlock(operator.columns(), count);
        int rows = operator.rows();
        try (PerThread<Workspace> spaces =
                new PerThread<>(team, () -> new Workspace(rows, height, count), Workspace::close)) {
            return team.sum("", (operator.columns() + height - 1) / height, rows * count, (partial, index, slot) -> {
                int channel = index * height;
                Matrix part = operator.block(0, channel, rows, Math.min(height, operator.columns() - channel));
                spaces.get(slot).multiply(view, part, channel, first, count, partial, 0);
            });
        }
    }

    private static final class Workspace {
        private final double[] block;
        private final NativeMatrix left;
        private final NativeMatrix right;
        private final NativeMatrix product;

        Workspace(int rows, int channels, int width) {
            block = new double[channels * width];
            left = new NativeMatrix(rows, channels);
            right = new NativeMatrix(channels, width);
            product = new NativeMatrix(rows, width);
        }

        void multiply(
                ViewReader view,
                Matrix operator,
                int firstChannel,
                long first,
                int count,
                double[] into,
                int firstRow) {
            int channels = operator.columns();
            view.read(firstChannel, channels, first, count, block, 0, right.columns());
            right.write(0, block, 0, channels * right.columns());
            for (int r = 0; r < operator.rows(); r++) {
                left.write((long) r * left.columns(), operator.data(), r * channels, channels);
            }
            Blas.gemm(operator.rows(), count, channels, left, PLAIN, right, PLAIN, false, product);
            product.read(0, into, firstRow * product.columns(), operator.rows() * product.columns());
        }

        void close() {
            left.close();
            right.close();
            product.close();
        }
    }
}
