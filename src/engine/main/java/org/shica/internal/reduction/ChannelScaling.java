package org.shica.internal.reduction;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Standardization;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.SensorTypes;

/**
 * A view's channels, ready for the reduction.
 *
 * @param scale each channel's factor, 0 if it is dropped
 * @param rounding for each scaled channel, the variance up to which it may hold nothing but rounding
 * @param loud the channels that were scaled down to the median of their type
 */
public record ChannelScaling(
        ViewInfo info, ChannelStatistics statistics, double[] scale, double[] rounding, BitSet loud)
        implements Serializable {
    /** The variance of rounding, relative to the square of the value, at worst. */
    private static final double SINGLE_ROUNDING = 0x1p-46 / 12;

    private static final double DOUBLE_ROUNDING = 0x1p-104 / 12;

    /** Arithmetic in the stored precision, such as an average reference, leaves many times one rounding's error. */
    private static final double ARITHMETIC_MARGIN = 1000;

    private static final double OFFSET_MARGIN = 16;
    private static final double GRID_MARGIN = 2;

    /** A grid this coarse next to the signal is the signal's own, as in counts, and not a rounding. */
    private static final double COARSE_GRID = 0.25;

    /**
     * A channel is loud if it has this many times the variance of all of its type but the loudest few: a quarter of
     * them, up to a limit. Random mixing of three channels reaches 100 in 3 views of 100,000, electrodes of real
     * averages 20, and their principal axes, which may be given as channels, 130.
     */
    private static final double LOUD = 400;

    private static final int MAX_LOUD = 8;

    static ChannelScaling of(ViewInfo info, ChannelStatistics statistics, Standardization standardization) {
        double[] variance = statistics.variance();
        double[] scale = new double[info.channels()];
        IntPredicate resolved = c -> statistics.varies(c)
                && variance[c] > offsetRounding(info, statistics.mean()[c]);
        boolean some = IntStream.range(0, scale.length).anyMatch(resolved);
        Arrays.setAll(
                scale,
                c -> (some ? resolved.test(c) : statistics.varies(c)) ? ownScale(variance[c], standardization) : 0);
        BitSet loud = new BitSet();
        if (standardization == Standardization.TYPE) {
            scaleTypes(info, statistics, scale, loud);
        }
        double[] rounding = new double[scale.length];
        for (int c = 0; c < scale.length; c++) {

            double step = info.step(c) < COARSE_GRID * Math.sqrt(variance[c]) ? info.step(c) : 0;
            double floating =
                    ARITHMETIC_MARGIN * variance[c] * (info.singlePrecision() ? SINGLE_ROUNDING : DOUBLE_ROUNDING)
                            + offsetRounding(info, statistics.mean()[c]);
            rounding[c] = scale[c] * scale[c] * (floating + GRID_MARGIN * step * step / 12);
        }
        return new ChannelScaling(info, statistics, scale, rounding, loud);
    }

    private static double offsetRounding(ViewInfo info, double mean) {
        return OFFSET_MARGIN * mean * mean * (info.singlePrecision() ? SINGLE_ROUNDING : DOUBLE_ROUNDING);
    }

    /** Returns the channels that hold numbers, but change by no more than their offset's rounding. */
    BitSet flat() {
        BitSet flat = new BitSet();
        IntStream.range(0, scale.length)
                .filter(c -> scale[c] == 0 && !statistics.empty().get(c))
                .forEach(flat::set);
        return flat;
    }

    /** Returns whether some channel that varies was not given its {@link #ownScale}. */
    boolean isAmended() {
        return !loud.isEmpty() || flat().stream().anyMatch(statistics::varies);
    }

    /** Returns whether each channel's factor is its {@link #ownScale}, unless it proves to be loud. */
    static boolean scalesEachAlone(ViewInfo info, Standardization standardization) {
        return standardization != Standardization.TYPE
                || info.channelTypes().stream().distinct().count() < 2;
    }

    static double ownScale(double variance, Standardization standardization) {
        return standardization == Standardization.CHANNEL ? 1 / Math.sqrt(variance) : 1;
    }

    /** Returns the channels that are not dropped. */
    int[] kept() {
        int[] kept = new int[scale.length];
        int count = 0;
        for (int c = 0; c < scale.length; c++) {
            if (scale[c] > 0) {
                kept[count++] = c;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Returns the sum of the scaled channels' variances. */
    double totalVariance() {
        double total = 0;
        for (int c = 0; c < scale.length; c++) {
            total += scale[c] * scale[c] * statistics.variance()[c];
        }
        return total;
    }

    /** Returns the mean variance of the scaled channels that are not dropped. */
    double meanVariance() {
        return totalVariance() / kept().length;
    }

    /** Returns the factor that gives the scaled channels a mean variance of 1. */
    double level() {
        return 1 / Math.sqrt(meanVariance());
    }

    /** Puts columns of zeros in for the dropped channels, unless a matrix has all channels. */
    Matrix spread(Matrix ofKept) {
        if (ofKept.columns() == scale.length) {
            return ofKept;
        }
        int[] kept = kept();
        Matrix all = new Matrix(ofKept.rows(), scale.length);
        for (int r = 0; r < ofKept.rows(); r++) {
            for (int c = 0; c < kept.length; c++) {
                all.set(r, kept[c], ofKept.get(r, c));
            }
        }
        return all;
    }

    /** Returns k × channels: the sums of the centred, scaled view's samples under k rows of weights. */
    Matrix overTime(ViewSource view, Matrix weights, Workers workers) {
        try (ViewReader reader = view.open()) {
            return Projection.overTime(statistics.centring().apply(reader), scale.length, weights, workers)
                    .scaledColumns(scale);
        }
    }

    /** Returns the highest rank that the samples allow, since centring takes one from each run. */
    long degreesOfFreedom() {
        return statistics.observed() - info.centredRuns().size();
    }

    /** Gives each type a mean variance of 1 if there are several, after it has brought loud channels to their median. */
    private static void scaleTypes(ViewInfo info, ChannelStatistics statistics, double[] scale, BitSet loud) {
        double[] variance = statistics.variance();
        List<int[]> types = SensorTypes.groups(info, c -> scale[c] > 0);
        for (int[] type : types) {
            quieten(variance, type, scale, loud);
            if (types.size() > 1) {
                double sum = 0;
                for (int c : type) {
                    sum += scale[c] * scale[c] * variance[c];
                }
                for (int c : type) {
                    scale[c] /= Math.sqrt(sum / type.length);
                }
            }
        }
    }

    /** Many large channels, such as the brain in an image with its background, are the signal and no fault. */
    private static void quieten(double[] variance, int[] type, double[] scale, BitSet loud) {
        int few = Math.min(MAX_LOUD, (type.length + 1) / 4);
        double largest = Arrays.stream(type).mapToDouble(c -> variance[c]).max().orElseThrow();
        if (Arrays.stream(type)
                        .filter(c -> LOUD * variance[c] >= largest)
                        .limit(few + 1L)
                        .count()
                > few) {
            return;
        }
        double[] sorted = SensorTypes.sorted(variance, type);
        for (int c : type) {
            if (variance[c] > LOUD * sorted[type.length - 1 - few]) {
                loud.set(c);
                scale[c] = Math.sqrt(sorted[type.length / 2] / variance[c]);
            }
        }
    }

    /** Returns the refusal of a view whose weakest principal axes are lost in rounding. */
    static InvalidInputException drowned(ViewInfo info, int resolved, int components) {
        return new InvalidInputException(info.name() + " has channels on such different scales that only " + resolved
                + " of " + components + " principal axes stand above rounding. Pass option 'standardize=channel'.");
    }
}
