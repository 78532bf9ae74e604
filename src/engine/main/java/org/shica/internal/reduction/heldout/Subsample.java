package org.shica.internal.reduction.heldout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.ChannelScaling;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.HeldOutRows;

/**
 * The part of a study that is tested: all of it if it is small, and otherwise some views on stretches spread over time.
 * Samples that under half the usual number of views have are left out, since a gap in common would look like something shared.
 *
 * @param views the indices of the views
 * @param samples their positions in the recording, in order
 * @param folds where each fold starts among those, and then their number
 * @param pieces where each unbroken piece starts among those, and then their number; none spans two runs or folds
 * @param missing for each of the views, which of the samples it lacks
 */
public record Subsample(int[] views, long[] samples, int[] folds, int[] pieces, BitSet[] missing) {
    /** Each fold is a contiguous part of the samples. */
    public static final int FOLDS = Folds.COUNT;

    /** With fewer, a fold has nothing left once its trend is gone. */
    public static final int MIN_SAMPLES = 10 * FOLDS;

    private static final int MAX_ROWS = 768;
    private static final int MIN_VIEWS = 8;
    private static final int MAX_VALUES = 1 << 20;
    private static final int MIN_PART = 2048;
    private static final int MAX_PART = 1 << 14;
    private static final int STRETCHES_PER_FOLD = 2;

    /** Shorter epochs are taken as one piece. */
    private static final int MIN_SEGMENT = 32;

    /** Chooses the part for views of this many rows, within a span of each fold. */
    public static Subsample of(List<ChannelScaling> reduced, int rows, IntFunction<Span> spans) {
        int m = reduced.size();
        int count = Math.min(m, Math.max(MIN_VIEWS, MAX_ROWS / rows));
        double[] keys = reduced.stream().mapToDouble(Subsample::key).toArray();
        List<Integer> order = IntStream.range(0, m)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> keys[i]))
                .toList();
        int[] views = IntStream.range(0, count)
                .map(k -> order.get((int) ((long) k * m / count)))
                .toArray();
        BitSet[] gaps = Arrays.stream(views)
                .mapToObj(i -> reduced.get(i).statistics().centring().missing())
                .toArray(BitSet[]::new);
        double usual = Arrays.stream(gaps)
                .mapToDouble(view ->
                        1 - (double) view.cardinality() / reduced.get(0).info().samples())
                .sum();
        LongPredicate common = t -> usual == count
                || Arrays.stream(gaps).filter(view -> !lacks(view, t)).count() >= Math.max(2, usual / 2);
        long perFold = Math.min(MAX_PART, Math.max(MIN_PART, MAX_VALUES / count / rows)) / FOLDS;
        long[][] parts = new long[FOLDS][];
        Arrays.setAll(
                parts, fold -> spread(spans.apply(fold), perFold).filter(common).toArray());
        long[] samples = Arrays.stream(parts).flatMapToLong(Arrays::stream).toArray();
        int[] folds = new int[FOLDS + 1];
        Arrays.setAll(folds, fold -> fold == 0 ? 0 : folds[fold - 1] + parts[fold - 1].length);
        BitSet[] missing = new BitSet[count];
        for (int k = 0; k < count; k++) {
            missing[k] = new BitSet();
            for (int t = 0; t < samples.length && !gaps[k].isEmpty(); t++) {
                missing[k].set(t, lacks(gaps[k], samples[t]));
            }
        }
        return new Subsample(
                views,
                samples,
                folds,
                pieces(samples, folds, reduced.get(0).info().timeline()),
                missing);
    }

    /** Returns whether there is enough to test. A fold may be empty, where most views lack it. */
    public boolean suffices() {
        return IntStream.range(0, FOLDS)
                        .filter(fold -> folds[fold + 1] - folds[fold] >= MIN_SAMPLES / FOLDS)
                        .count()
                >= 2;
    }

    public int length() {
        return samples.length;
    }

    /** Returns where a fold starts among the samples, or for {@link #FOLDS} their number. */
    public int foldStart(int fold) {
        return folds[fold];
    }

    public Stretches stretches() {
        return Stretches.blocks(samples, 1);
    }

    /** Returns this part of some views' whitened rows, each rows × samples. Takes all the views that were given to the fit. */
    public Matrix[] read(List<ViewReduction> reduced, Executors inputs) {
        List<ViewReduction> chosen = Arrays.stream(views).mapToObj(reduced::get).toList();
        Stretches part = stretches();
        return inputs.only(chosen.stream().mapToInt(ViewReduction::inputIndex).toArray())
                .each("", k -> chosen.get(k).read(part))
                .toArray(Matrix[]::new);
    }

    /** Returns the views' rows without their trends, by fold and then by view. */
    public Matrix[][] byFold(Matrix[] rows, Workers workers) {
        Matrix[][] parts = new Matrix[FOLDS][rows.length];
        workers.forEach("", rows.length, (i, slot) -> {
            Matrix rest = detrended(rows[i], missing[i]);
            for (int fold = 0; fold < FOLDS; fold++) {
                parts[fold][i] = inFold(rest, fold);
            }
        });
        return parts;
    }

    /** Returns this part of each view's rows on the folds. */
    public Matrix[] read(List<HeldOutRows> heldOut) {
        Matrix[] rows = empty(heldOut.get(0).rows()[0].rows());
        for (int fold = 0; fold < FOLDS; fold++) {
            for (int k = 0; k < views.length; k++) {
                rows[k].setBlock(
                        0,
                        folds[fold],
                        select(
                                heldOut.get(fold).rows()[views[k]],
                                heldOut.get(fold).first(),
                                folds[fold],
                                folds[fold + 1]));
            }
        }
        return rows;
    }

    Matrix inFold(Matrix rows, int fold) {
        return rows.block(0, folds[fold], rows.rows(), folds[fold + 1] - folds[fold]);
    }

    /** Returns rows without each piece's trend: a parabola, or less for a short piece. */
    public Matrix detrended(Matrix rows, BitSet gaps) {
        Matrix rest = rows.copy();
        for (int k = 0; k + 1 < pieces.length; k++) {
            int length = pieces[k + 1] - pieces[k];
            Trend.remove(
                    rest, pieces[k], Arrays.copyOfRange(samples, pieces[k], pieces[k + 1]), Math.min(2, length / 16));
        }
        gaps.stream().forEach(t -> rest.setBlock(0, t, new Matrix(rows.rows(), 1)));
        return rest;
    }

    private Matrix select(Matrix rows, long firstSample, int from, int to) {
        return Matrix.of(rows.rows(), to - from, (r, t) -> rows.get(r, (int) (samples[from + t] - firstSample)));
    }

    private Matrix[] empty(int rows) {
        return Arrays.stream(views)
                .mapToObj(i -> new Matrix(rows, samples.length))
                .toArray(Matrix[]::new);
    }

    /** Orders the views by their data, so that neither the order in which they were given nor a factor changes a test. */
    private static double key(ChannelScaling view) {
        double[] variances = view.statistics().variance();
        double moment = IntStream.range(0, variances.length)
                .mapToDouble(c -> c * variances[c])
                .sum();
        return moment / Vectors.sum(variances);
    }

    private static LongStream spread(Span span, long most) {
        long length = most / STRETCHES_PER_FOLD;
        return span.samples() <= most
                ? LongStream.range(span.from(), span.to())
                : LongStream.range(0, length * STRETCHES_PER_FOLD)
                        .map(t -> span.from() + t / length * span.samples() / STRETCHES_PER_FOLD + t % length);
    }

    private static boolean lacks(BitSet gaps, long sample) {
        return sample < gaps.length() && gaps.get((int) sample);
    }

    private static int[] pieces(long[] samples, int[] folds, Timeline timeline) {
        BitSet starts = new BitSet();
        Arrays.stream(folds).forEach(starts::set);
        IntStream.range(1, samples.length)
                .filter(t -> samples[t] != samples[t - 1] + 1)
                .forEach(starts::set);
        long[] borders = timeline.borders();
        for (int k = 1; k + 1 < borders.length; k++) {
            int at = Arrays.binarySearch(samples, borders[k]);
            boolean newRun = timeline.segments().get(k).run()
                    != timeline.segments().get(k - 1).run();
            if (at >= 0 && (newRun || borders[k] - borders[k - 1] >= MIN_SEGMENT)) {
                starts.set(at);
            }
        }
        return starts.stream().toArray();
    }
}
