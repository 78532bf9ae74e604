package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shica.Timeline;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedOutputs;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.Folds;
import org.shica.internal.reduction.shared.HeldOutRows;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * The part of a study that is tested: all of it if it is small, and otherwise some views on stretches spread over time.
 * Samples that most views lack are left out, since a gap in common would look like something shared.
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
    private static final int MIN_VIEWS = 6;
    private static final int MAX_VALUES = 1 << 20;
    private static final int MIN_PART = 2048;
    private static final int MAX_PART = 1 << 14;
    private static final int STRETCHES_PER_FOLD = 2;

    /** Shorter epochs are taken as one piece. */
    private static final int MIN_SEGMENT = 32;

    /** Chooses the part for views of this many rows: within the held-out rows, if the reduction has such. */
    public static Subsample of(Reduced reduced, int rows) {
        int m = reduced.views().size();
        int count = Math.min(m, Math.max(MIN_VIEWS, MAX_ROWS / rows));
        int[] views =
                IntStream.range(0, count).map(k -> (int) ((long) k * m / count)).toArray();
        BitSet[] gaps = Arrays.stream(views)
                .mapToObj(i -> reduced.views().get(i).statistics().centring().missing())
                .toArray(BitSet[]::new);
        boolean complete = Arrays.stream(gaps).allMatch(BitSet::isEmpty);
        LongPredicate common = t -> complete
                || 2 * Arrays.stream(gaps).filter(view -> lacks(view, t)).count() <= count;
        long perFold = Math.min(MAX_PART, Math.max(MIN_PART, MAX_VALUES / count / rows)) / FOLDS;
        long[][] parts = new long[FOLDS][];
        Arrays.setAll(
                parts,
                fold -> spread(fold(reduced, fold), perFold).filter(common).toArray());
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
                pieces(samples, folds, reduced.views().get(0).info().timeline()),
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

    /** Returns the views' whitened rows from where the solver keeps them. Each is rows × samples. */
    public Matrix[] read(SampleData data) {
        return data.whitenedAt(views, samples);
    }

    /** Returns the same from all the views that were given to a reduction. */
    public Matrix[] read(Reduced reduced, List<ViewSource> inputs, Workers workers) {
        List<ViewReduction> chosen =
                Arrays.stream(views).mapToObj(reduced.views()::get).toList();
        List<ViewReduction> unread =
                chosen.stream().filter(view -> view.scores() == null).toList();
        long[] wanted = samples;
        Iterator<Matrix> read = RemoteViews.<Matrix>inTurn(
                        "",
                        unread.stream()
                                .map(view -> inputs.get(view.inputIndex()))
                                .toList(),
                        workers,
                        k -> {
                            ViewPipeline pipeline = unread.get(k).pipeline();
                            return (view, team) -> read(view, pipeline, wanted, team);
                        })
                .iterator();
        Matrix[] rows = new Matrix[views.length];
        for (int k = 0; k < rows.length; k++) {
            Matrix scores = chosen.get(k).scores();
            rows[k] = scores == null ? read.next() : select(scores, 0, 0, samples.length);
        }
        return rows;
    }

    private static Matrix read(ViewSource view, ViewPipeline pipeline, long[] samples, Workers workers) {
        Matrix rows = new Matrix(pipeline.operator().rows(), samples.length);
        try (ViewReader reader = view.open()) {
            for (int from = 0, to = 1; from < samples.length; from = to++) {
                while (to < samples.length && samples[to] == samples[to - 1] + 1) {
                    to++;
                }
                Matrix piece = new Matrix(rows.rows(), to - from);
                pipeline.rows(reader, workers).read(samples[from], piece.columns(), piece.data(), piece.columns());
                rows.setBlock(0, from, piece);
            }
        }
        return rows;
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

    private static Timeline.Span fold(Reduced reduced, int fold) {
        SharedOutputs shared = reduced.shared();
        if (shared == null) {
            return new Timeline.Span(fold * reduced.samples() / FOLDS, (fold + 1) * reduced.samples() / FOLDS);
        }
        HeldOutRows rows = shared.fit().byRank().get(fold);
        return new Timeline.Span(rows.first(), rows.first() + rows.samples());
    }

    private static LongStream spread(Timeline.Span span, long most) {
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
