package org.shica.internal.data.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.plan.Phrases;

/**
 * Finds the views that agree with the others much better at another lag. They are placed against one anchor and then
 * against all that were placed, so that any number of them may be off. The lag that most have is taken for the right one.
 *
 * @param components gives each view's own best components
 * @param rereading what a fit can try on a view whose filters it may have fitted at the wrong lag
 */
public record Misalignment(
        Timeline timeline, int views, Rows components, Optional<Rereading> rereading, Workers workers) {
    /** A shorter run has too few lags to compare. */
    public static final int MIN_SAMPLES = 60;

    /** A view is moved if it correlates twice as well elsewhere. With less, the slower blood flow of real subjects would move them. */
    public static final double MIN_GAIN = 2;

    /** Filters that were fitted at a wrong lag pull the peak toward it. After a new fit, this gain corrects that. */
    private static final double MIN_REFINEMENT = 1.1;

    /** A view that correlates this many times less than is usual may have filters that were fitted to noise. */
    private static final double FAINT = MIN_GAIN * MIN_GAIN;

    /** So many of the best components are compared. */
    private static final int COMPONENTS = 6;

    /** The chance that noise moves anybody in a study. */
    private static final double LEVEL = 0.01;

    /** All views are first searched on this many samples at most, and on so many values together. */
    private static final int NEAR_SAMPLES = 4096;

    private static final int NEAR_VALUES = 1 << 22;

    /** A view that those do not place is searched on this many samples at most. */
    private static final int FAR_SAMPLES = 1 << 19;

    /** Steps of the power method, from the anchor. */
    private static final int WEIGHING_STEPS = 3;

    private static final int MAX_NAMED = 12;

    /** Reads rows of some views on a span, with 0 in the gaps. */
    public interface Rows {
        List<Matrix> read(int[] views, Span span);
    }

    /**
     * Rows of a view that do not depend on its own filters.
     *
     * @param borrowed its components by the group's filters; zeros if its channels correspond to none
     * @param axes its leading principal axes
     */
    public record Rereading(Rows borrowed, Rows axes) {}

    /** Returns whether a study is continuous enough for a search: epochs and evoked responses have lost their time base. */
    public static boolean applies(ViewInfo view) {
        Timeline timeline = view.timeline();
        return view.kind() != ViewInfo.Kind.EVOKED
                && timeline.segments().size() == timeline.runs().size()
                && timeline.segments().stream().allMatch(run -> run.condition().isEmpty())
                && timeline.samples() >= MIN_SAMPLES;
    }

    /** Returns the components to compare, given the m × p noise variances. */
    public static int[] best(Matrix noiseVariance) {
        double[] precision = IntStream.range(0, noiseVariance.columns())
                .mapToDouble(a -> Vectors.sum(Vectors.map(noiseVariance.column(a), noise -> 1 / (1 + noise))))
                .toArray();
        return IntStream.range(0, precision.length)
                .boxed()
                .sorted(Comparator.comparingDouble(a -> -precision[a]))
                .limit(COMPONENTS)
                .mapToInt(a -> a)
                .toArray();
    }

    /** Returns how many lags to either side are searched on some samples. */
    public static int reach(long samples) {
        return (int) Math.min(FAR_SAMPLES / 4, samples / 8 + 1);
    }

    /** Returns how many of a view's principal axes are searched on some samples. Each more makes chance likelier. */
    public static int axes(long samples) {
        return (int) Math.max(COMPONENTS, Math.min(4 * COMPONENTS, samples / 24));
    }

    /** Returns the sum of two searches' lags, counted in each run from the lag that most views have, or the middle such. */
    public static Matrix added(Matrix before, Matrix more) {
        Matrix sum = before.plus(1, more);
        double[] right = new double[sum.columns()];
        Arrays.setAll(right, run -> commonest(sum.column(run)));
        return Matrix.of(sum.rows(), sum.columns(), (i, run) -> sum.get(i, run) - right[run]);
    }

    /**
     * Of lags that equally many have, the middle one is right, which loses the least at the ends. Of two it is the earlier:
     * a recording starts too soon more often than too late.
     */
    private static double commonest(double[] lags) {
        double[] tied = StatUtils.mode(lags);
        return tied[(tied.length - 1) / 2];
    }

    /** Names the views that were moved, given the lags of {@link #lags}. */
    public static Optional<Finding> finding(Matrix lags, List<ViewInfo> views) {
        List<Integer> moved = IntStream.range(0, views.size())
                .filter(i -> Vectors.maxAbs(lags.row(i)) > 0)
                .boxed()
                .toList();
        List<String> named = moved.stream()
                .map(i -> views.get(i).name() + " was "
                        + describe(lags.row(i), views.get(i).timeline()))
                .toList();
        return moved.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Finding.Code.DELAYED_VIEW,
                        "Some recordings agree with the others much better at another lag, and were moved there: "
                                + Phrases.listed(named, MAX_NAMED)
                                + ". What they then lack at their ends is missing. To leave recordings as they lie, fit with option 'delays=none'.",
                        moved,
                        List.of()));
    }

    private static String describe(double[] lags, Timeline timeline) {
        boolean alike = Arrays.stream(lags).allMatch(lag -> lag == lags[0]);
        return IntStream.range(0, alike ? 1 : lags.length)
                .filter(run -> lags[run] != 0)
                .mapToObj(run -> Math.abs((long) lags[run])
                        + (Math.abs(lags[run]) == 1 ? " sample" : " samples")
                        + (timeline.hasRate()
                                ? " (" + (float) (Math.abs(lags[run]) / timeline.samplingRate()) + " s)"
                                : "")
                        + (lags[run] > 0 ? " late" : " early")
                        + (alike ? "" : " in run " + (run + 1)))
                .collect(Collectors.joining(" and "));
    }

    /**
     * Returns m × runs: by how many samples each view is late. A lag of all runs is found first, and then those of one.
     *
     * @param moved the views that an earlier search moved, which have no claim to where they now lie
     */
    public Matrix lags(IntPredicate moved) {
        long[] runs = timeline.borders();
        long shortest = Collections.min(timeline.runs());
        int reach = reach(timeline.samples());
        int[] whole = search(new Span(0, timeline.samples()), (int) Math.min(reach, shortest / 3), true, moved);
        Matrix lags = Matrix.of(views, runs.length - 1, (i, run) -> whole[i]);
        boolean byRun = runs.length > 2 && Vectors.maxAbs(lags.data()) == 0;
        for (int run = 0; byRun && run + 1 < runs.length; run++) {
            Span span = new Span(runs[run], runs[run + 1]);
            if (span.samples() >= MIN_SAMPLES) {
                int[] own = search(span, (int) Math.min(reach, span.samples() / 4), false, i -> false);
                lags.setBlock(0, run, Matrix.of(own.length, 1, (i, column) -> own[i]));
            }
        }
        return lags;
    }

    private int[] search(Span span, int reach, boolean whole, IntPredicate moved) {
        int m = views;
        double level = LEVEL
                / m
                / (timeline.runs().size() == 1
                        ? 1
                        : whole ? 2 : 2 * timeline.runs().size());
        Span near = middle(span, Math.max(NEAR_SAMPLES / 8, Math.min(NEAR_SAMPLES, NEAR_VALUES / m / COMPONENTS)));
        List<Matrix> stored = components.read(IntStream.range(0, m).toArray(), near);
        Sharpened sharpened = Sharpened.of(stored);
        List<Matrix> rows = stored.stream().map(sharpened::robust).toList();
        int nearReach = (int) Math.min(reach, near.samples() / 4);
        Fourier fourier = Fourier.atLeast((int) near.samples() + nearReach);
        int anchor = anchor(rows);
        LagProfile[] profiles = each(i -> LagProfile.paired(rows.get(i), rows.get(anchor), nearReach, fourier));
        int[] places = IntStream.range(0, m)
                .map(i -> profiles[i].isClear(level) ? profiles[i].best() : 0)
                .toArray();
        List<Matrix> placed = withAnchor(
                IntStream.range(0, m)
                        .mapToObj(i -> advanced(rows.get(i), places[i]))
                        .toList(),
                anchor);
        Matrix sum = sum(placed);
        LagProfile[] found = each(i -> LagProfile.paired(rows.get(i), sum.plus(-1, placed.get(i)), nearReach, fourier));
        int[] onTime = IntStream.range(0, m)
                .filter(i -> i == anchor || (places[i] == 0 && found[i].beyondChance(0, level)))
                .toArray();
        Optional<Rereading> others = whole ? rereading : Optional.empty();
        if (others.isPresent() || reach > nearReach) {
            double usual = Arrays.stream(onTime)
                    .mapToDouble(i -> found[i].excess(0))
                    .sorted()
                    .toArray()[onTime.length / 2];
            Predicate<LagProfile> faint = profile -> FAINT * FAINT * profile.peak() < usual;
            // Reading a view again is dear, so one without a place must also agree less than half as well as is usual.
            Predicate<LagProfile> suspect = own -> own.isClear(level)
                    ? own.best() != 0 && faint.test(own)
                    : !own.beyondChance(0, level) && (onTime.length < 2 || MIN_GAIN * MIN_GAIN * own.excess(0) < usual);
            searchFar(
                    IntStream.range(0, m)
                            .filter(i -> i != anchor && suspect.test(found[i]))
                            .toArray(),
                    faint,
                    onTime,
                    middle(span, Math.max(NEAR_SAMPLES, 4L * reach)),
                    reach,
                    sharpened,
                    others,
                    level,
                    found);
        }
        return moves(found, anchor, level, moved);
    }

    /** Replaces the profiles of those suspects that a longer span or their own axes place. */
    private void searchFar(
            int[] suspects,
            Predicate<LagProfile> faint,
            int[] onTime,
            Span span,
            int reach,
            Sharpened sharpened,
            Optional<Rereading> others,
            double level,
            LagProfile[] found) {
        if (suspects.length == 0) {
            return;
        }
        Fourier fourier = Fourier.atLeast((int) span.samples() + reach);
        // With nobody on time the components are noise, and the anchor's own axes stand in for them.
        boolean alone = onTime.length < 2 && others.isPresent();
        Matrix reference = (alone ? others.orElseThrow().axes : components)
                        .read(
                                Arrays.stream(onTime)
                                        .limit(Math.max(4, NEAR_VALUES / span.samples() / COMPONENTS))
                                        .toArray(),
                                span)
                        .stream()
                        .map(sharpened::robust)
                        .reduce((all, own) -> all.plus(1, own))
                        .orElseThrow();
        Function<Matrix, LagProfile> paired =
                rows -> LagProfile.paired(sharpened.robust(rows), reference, reach, fourier);
        boolean any = false;
        for (int k = 0; k < suspects.length && (any || !alone || k < 2); k++) {
            int[] view = {suspects[k]};
            List<Supplier<LagProfile>> attempts = new ArrayList<>();
            if (!alone && span.samples() > NEAR_SAMPLES) {
                attempts.add(() -> paired.apply(components.read(view, span).get(0)));
            }
            if (others.isPresent() && !alone) {
                attempts.add(() ->
                        paired.apply(others.get().borrowed.read(view, span).get(0)));
            }
            if (others.isPresent()) {
                attempts.add(() -> onAxes(others.get().axes.read(view, span).get(0), reference, sharpened, reach));
            }
            for (Supplier<LagProfile> attempt : attempts) {
                LagProfile profile = attempt.get();
                if (profile.isClear(level)) {
                    any = true;
                    found[view[0]] = profile;
                    if (!faint.test(profile)) {
                        break;
                    }
                }
            }
        }
    }

    /** Sets all of a view's axes against all the rows of a reference that is already sharpened. */
    public static LagProfile onAxes(Matrix axes, Matrix reference, Sharpened sharpened, int reach) {
        return LagProfile.crossed(
                Eigen.orthonormalRows(sharpened.robust(axes)),
                Eigen.orthonormalRows(reference),
                reach,
                Fourier.atLeast(axes.columns() + reach));
    }

    private static int[] moves(LagProfile[] profiles, int anchor, double level, IntPredicate moved) {
        IntPredicate withAnchor = i -> i == anchor || profiles[i].beyondChance(0, level);
        int[] lags = IntStream.range(0, profiles.length)
                .filter(withAnchor.or(i -> profiles[i].isClear(level)))
                .map(i -> profiles[i].isClear(level) && profiles[i].beats(0, MIN_GAIN) ? profiles[i].best() : 0)
                .toArray();
        int right = (int) commonest(Arrays.stream(lags).asDoubleStream().toArray());
        Map<Integer, Long> votes = Arrays.stream(lags)
                .boxed()
                .collect(Collectors.groupingBy(lag -> lag, TreeMap::new, Collectors.counting()));
        List<Integer> usual = votes.keySet().stream()
                .sorted(Comparator.comparingLong(lag -> lag == right ? Long.MIN_VALUE : -votes.getOrDefault(lag, 0L)))
                .toList();
        return IntStream.range(0, profiles.length)
                .map(i -> {
                    LagProfile own = profiles[i];
                    if (own.isClear(level)) {
                        // A view goes with the most views whose lag suits it, since its own peak is a little off by
                        // nature.
                        return usual.stream()
                                        .filter(lag -> !own.beats(lag, moved.test(i) ? MIN_REFINEMENT : MIN_GAIN))
                                        .findFirst()
                                        .orElse(own.best())
                                - right;
                    }
                    return withAnchor.test(i) && !own.beyondChance(right, level) ? -right : 0;
                })
                .toArray();
    }

    /** Weighs each view by its agreement with the anchor's group. The anchor alone is noisy, and all views may be two groups. */
    private static List<Matrix> withAnchor(List<Matrix> rows, int anchor) {
        List<Matrix> weighted = IntStream.range(0, rows.size())
                .mapToObj(i -> rows.get(i).scaled(i == anchor ? 1 : 0))
                .toList();
        for (int step = 0; step < WEIGHING_STEPS; step++) {
            List<Matrix> before = weighted;
            double[] sum = sum(before).data();
            double size = Math.max(Double.MIN_NORMAL, Math.sqrt(Vectors.dot(sum, sum) * sum.length));
            weighted = IntStream.range(0, rows.size())
                    .mapToObj(i -> {
                        double[] own = rows.get(i).data();
                        return rows.get(i)
                                .scaled(Math.max(
                                        i == anchor ? 0.1 : 0,
                                        (Vectors.dot(own, sum)
                                                        - Vectors.dot(
                                                                own,
                                                                before.get(i).data()))
                                                / size));
                    })
                    .toList();
        }
        return weighted;
    }

    private static Matrix sum(List<Matrix> rows) {
        return rows.stream().reduce((all, own) -> all.plus(1, own)).orElseThrow();
    }

    /** Returns the view that agrees best with the others as they lie. */
    private static int anchor(List<Matrix> rows) {
        Matrix sum = sum(rows);
        double[] agreement = rows.stream()
                .mapToDouble(own -> Vectors.dot(own.data(), sum.data()) - Vectors.dot(own.data(), own.data()))
                .toArray();
        return IntStream.range(0, agreement.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> agreement[i]))
                .orElseThrow();
    }

    private LagProfile[] each(IntFunction<LagProfile> profile) {
        LagProfile[] profiles = new LagProfile[views];
        workers.forEach("", profiles.length, (i, slot) -> profiles[i] = profile.apply(i));
        return profiles;
    }

    private static Matrix advanced(Matrix rows, int lag) {
        return lag == 0
                ? rows
                : Matrix.of(
                        rows.rows(),
                        rows.columns(),
                        (a, t) -> t + lag >= 0 && t + lag < rows.columns() ? rows.get(a, t + lag) : 0);
    }

    public static Span middle(Span span, long most) {
        long spare = Math.max(0, span.samples() - most);
        return new Span(span.from() + spare / 2, span.to() - (spare + 1) / 2);
    }
}
