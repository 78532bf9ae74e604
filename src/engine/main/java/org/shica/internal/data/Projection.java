package org.shica.internal.data;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;

/** Multiplies a view by an operator, block by block: along time if it is long, and along its channels if it is wide. */
public final class Projection {
    private static final int LONG_BLOCK_DOUBLES = 1 << 16;
    private static final int MIN_LONG_BLOCK = 6 * TILE;
    private static final int WIDE_BLOCK_DOUBLES = 1 << 19;

    /** A file that is stored sample by sample needs this many channels in one read. */
    private static final int MIN_WIDE_BLOCK = 256;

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
        long wanted =
                Math.max(WIDE_BLOCK_DOUBLES / samples, Math.min(MIN_WIDE_BLOCK, 4L * WIDE_BLOCK_DOUBLES / samples));
        return (int) Math.max(1, Math.min(channels, wanted));
    }

    /** Returns how many samples of a long view to read at once: whole tiles, unless there are fewer samples. */
    public static int longBlock(int channels, long samples) {
        int fitting = LONG_BLOCK_DOUBLES / channels / TILE * TILE;
        return (int) Math.min(samples, Math.max(MIN_LONG_BLOCK, fitting));
    }

    /** Hands the sink operator × view for the samples from {@code first} on. */
    public static void of(ViewReader view, Matrix operator, long first, long count, Workers workers, Sink sink) {
        Workers team = workers.forWork(2.0 * operator.data().length * count);
        int channels = operator.columns();
        if (isWide(channels, count)) {
            int height = wideBlock(channels, count);
            double[] sum = team.sum(
                    "", (channels + height - 1) / height, operator.rows() * (int) count, (partial, index, slot) -> {
                        int top = index * height;
                        Matrix part = operator.block(0, top, operator.rows(), Math.min(height, channels - top));
                        multiply(view, part, top, first, (int) count, partial);
                    });
            sink.accept(first, (int) count, sum, (int) count);
            return;
        }
        int width = longBlock(channels, count);
        team.forEach("", Math.toIntExact((count + width - 1) / width), (index, slot) -> {
            long start = first + (long) index * width;
            int samples = (int) Math.min(width, first + count - start);
            try (Staging product = Staging.of((long) operator.rows() * samples)) {
                multiply(view, operator, 0, start, samples, product.values());
                sink.accept(start, samples, product.values(), samples);
            }
        });
    }

    /** Returns k × channels: the sums of a view's samples under k rows of weights. */
    public static Matrix overTime(ViewReader view, int channels, Matrix weights, Workers workers) {
        int samples = weights.columns();
        int height = wideBlock(channels, samples);
        Matrix sums = new Matrix(weights.rows(), channels);
        try (Arena shared = new Arena(false, Memory.UNLIMITED)) {
            Block left = shared.copyOf(weights);
            workers.forEach("", (channels + height - 1) / height, (index, slot) -> {
                int rows = Math.min(height, channels - index * height);
                try (Arena arena = new Arena(false, Memory.UNLIMITED)) {
                    Block product = arena.unfilled(weights.rows(), rows).all();
                    Blas.multiply(
                            left,
                            read(view, index * height, rows, 0, samples, arena).transposed(),
                            product);
                    product.read(sums.data(), index * height, channels);
                }
            });
        }
        return sums;
    }

    private static void multiply(
            ViewReader view, Matrix operator, int firstChannel, long first, int count, double[] into) {
        try (Arena arena = new Arena(false, Memory.UNLIMITED)) {
            Block product = arena.unfilled(operator.rows(), count).all();
            Blas.multiply(
                    arena.copyOf(operator), read(view, firstChannel, operator.columns(), first, count, arena), product);
            product.read(into, 0);
        }
    }

    private static Block read(ViewReader view, int firstChannel, int channels, long first, int count, Arena arena) {
        try (Staging staging = Staging.of((long) channels * count)) {
            view.read(firstChannel, channels, first, count, staging.values(), 0, count);
            Block block = arena.unfilled(channels, count).all();
            block.write(staging.values(), 0);
            return block;
        }
    }
}
