package org.shica.formats.internal.time;

import java.util.Arrays;
import java.util.List;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Piece;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/**
 * Grids of a recording's samples at another rate, one after another. Each sample is a weighted mean of those around its
 * time, so no phase is shifted. The weights are a sinc in a Kaiser window, which cuts off at the lower rate's Nyquist
 * frequency. They never reach across a NaN or the end of a segment.
 */
record Resampled(Piece source, List<Grid> grids) implements Piece {
    /** The zeros of the sinc on each side, and the window's shape: the filter of MNE's polyphase method. */
    private static final int ZEROS = 10;

    private static final double BETA = 5;

    /** The kernel is tabulated at this many points between two zeros. */
    private static final int POINTS = 2048;

    private static final double[] KERNEL = tabulate();

    /** The channels, and about the stored samples, that are filtered at a time. */
    private static final int CHANNELS = 512;

    private static final int BLOCK = 1 << 17;

    @Override
    public int channels() {
        return source.channels();
    }

    @Override
    public long samples() {
        return grids.stream().mapToLong(Grid::samples).sum();
    }

    @Override
    public Piece select(int[] channels) {
        return new Resampled(source.select(channels), grids);
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen();
    }

    @Override
    public ViewReader open() {
        ViewReader stored = source.open();
        long[] borders = Spans.borders(grids.stream().mapToLong(Grid::samples));
        return new SegmentReader(borders, k -> reader(stored, grids.get(k)), stored::close);
    }

    private static ViewReader reader(ViewReader stored, Grid grid) {
        return (channel, channels, first, samples, into, at, stride) -> {
            SegmentReader.MISSING.read(channel, channels, first, samples, into, at, stride);
            for (int c = 0; c < channels; c += CHANNELS) {
                new Filter(stored, grid, channel + c, Math.min(CHANNELS, channels - c))
                        .write(new Span(first, first + samples), into, at + c * stride, stride);
            }
        };
    }

    /** Works out some channels of one grid, from a block of stored samples at a time. */
    private static final class Filter {
        private final ViewReader stored;
        private final Grid grid;
        private final int channel;
        private final int channels;
        /** The stored samples from one zero of the sinc to the next. */
        private final double width;

        private final int reach;
        private final double[] weights;
        private double phase = Double.NaN;

        Filter(ViewReader stored, Grid grid, int channel, int channels) {
            this.stored = stored;
            this.grid = grid;
            this.channel = channel;
            this.channels = channels;
            width = Math.max(1, grid.step());
            reach = (int)
                    Math.min(Math.ceil(ZEROS * width), (double) grid.segment().samples());
            weights = new double[2 * reach + 1];
        }

        void write(Span wanted, double[] into, int offset, int stride) {
            Span inside = grid.inside();
            long end = Math.min(wanted.to(), inside.to());
            long batch = Math.max(8 * ZEROS, (long) (BLOCK / grid.step() / channels));
            double[] block = new double[0];
            for (long first = Math.max(wanted.from(), inside.from()); first < end; first += batch) {
                long last = Math.min(end, first + batch) - 1;
                long from = Math.max(grid.segment().from(), grid.nearest(first) - reach);
                int length = (int) (Math.min(grid.segment().to(), grid.nearest(last) + reach + 1) - from);
                if (block.length < channels * length) {
                    block = new double[Math.multiplyExact(channels, length)];
                }
                stored.read(channel, channels, from, length, block, 0, length);
                for (long t = first; t <= last; t++) {
                    int centre = (int) (grid.nearest(t) - from);
                    weigh(grid.positionOf(t) - grid.nearest(t));
                    int before = Math.min(reach, centre);
                    int after = Math.min(reach, length - 1 - centre);
                    for (int c = 0; c < channels; c++) {
                        into[offset + c * stride + (int) (t - wanted.from())] =
                                mean(block, c * length + centre, before, after);
                    }
                }
            }
        }

        /** Sets the weights, which sum to 1, for a time that lies {@code newPhase} samples after the middle one. */
        private void weigh(double newPhase) {
            if (newPhase != phase) {
                phase = newPhase;
                for (int i = 0; i < weights.length; i++) {
                    double at = Math.abs(i - reach - phase) / width * POINTS;
                    int below = (int) at;
                    weights[i] = below + 1 < KERNEL.length
                            ? KERNEL[below] + (at - below) * (KERNEL[below + 1] - KERNEL[below])
                            : 0;
                }
                double sum = Vectors.sum(weights);
                Arrays.setAll(weights, i -> weights[i] / sum);
            }
        }

        /** Near an end or a NaN, the samples on this side of it are mirrored there. */
        private double mean(double[] values, int centre, int before, int after) {
            if (before == reach && after == reach) {
                double mean = Vectors.dot(weights, 0, values, centre - reach, weights.length);
                if (!Double.isNaN(mean)) {
                    return mean;
                }
            }
            if (Double.isNaN(values[centre])) {
                return Double.NaN;
            }
            int low = centre;
            int high = centre;
            while (low > centre - before && !Double.isNaN(values[low - 1])) {
                low--;
            }
            while (high < centre + after && !Double.isNaN(values[high + 1])) {
                high++;
            }
            int period = Math.max(1, 2 * (high - low));
            double mean = 0;
            for (int i = 0; i < weights.length; i++) {
                int folded = Math.floorMod(centre - reach + i - low, period);
                mean += weights[i] * values[low + Math.min(folded, period - folded)];
            }
            return mean;
        }
    }

    private static double[] tabulate() {
        double[] kernel = new double[ZEROS * POINTS + 1];
        Arrays.setAll(kernel, i -> {
            double x = (double) i / POINTS;
            double window = besselI0(BETA * Math.sqrt(1 - x * x / (ZEROS * ZEROS)));
            return window * (i == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x));
        });
        return kernel;
    }

    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > Math.ulp(sum); k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
