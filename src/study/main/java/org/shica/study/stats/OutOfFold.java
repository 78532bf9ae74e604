package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.SampleRange;
import org.shica.internal.data.Spans;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.LeaveOneOut;
import org.shica.internal.model.LeaveOneOut.LeftOut;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.study.stats.Refit.Filters;

/**
 * Gives each view's components by filters that were not fitted to the samples at hand, since on its training data any
 * view seems to agree with the others. Either a part of the time is held out, or some of the subjects are.
 *
 * @param model applies to the views as they are
 * @param sources p × n, the model's own
 * @param slots each view's channels among the group's; none if they do not correspond
 */
record OutOfFold(FittedModel model, Views views, double[][] sources, List<int[]> slots, long seed, Workers workers) {
    /** A fit needs two views. */
    private static final int MIN_SUBJECTS = 3;

    boolean canHoldOutSubjects() {
        return !slots.isEmpty() && views.count() >= MIN_SUBJECTS;
    }

    /** Visits every sample of each view once, unless a refit skips the view. Returns how many did not converge. */
    int run(TestedOn heldOut, Consumer<LeftOut> visitor) {
        if (heldOut == TestedOn.SUBJECTS) {
            return holdOutSubjects(visitor);
        }
        Timeline timeline = views.source(0).info().timeline();
        return TimeFolds.comparesAverages(timeline)
                ? holdOutLatencies(timeline, visitor)
                : holdOutTime(Refit::of, views, sources, UnaryOperator.identity(), visitor);
    }

    /**
     * An average's baseline and slow noise last through all its latencies, so filters that saw the conditions at other
     * latencies would still line up the subjects' differences. They see only the conditions' mean.
     */
    private int holdOutLatencies(Timeline timeline, Consumer<LeftOut> visitor) {
        long[] starts = Arrays.copyOf(timeline.borders(), timeline.segments().size());
        int samples = (int)
                timeline.segments().stream().mapToLong(Segment::samples).min().orElseThrow();
        long bytes = (long) Double.BYTES
                * samples
                * views.sources().stream()
                        .mapToLong(one -> one.info().channels())
                        .sum();
        Memory.require(2 * bytes, bytes, "Holding the conditions' mean", "cut the averages with option 'window'");
        List<Matrix> pooled = IntStream.range(0, views.count())
                .mapToObj(i -> ConditionMeans.pooled(
                        views.source(i), model.state().view(i).unmixing(), starts, samples))
                .toList();
        return MeanResponses.with(
                views,
                pooled,
                timeline.segments().get(0),
                means -> holdOutTime(
                        Refit::ofMean,
                        means,
                        model.transform(means, IntStream.range(0, views.count()).toArray()),
                        fold -> TimeFolds.inEach(timeline, fold.get(0), samples),
                        visitor));
    }

    /**
     * Fits without each fold of some data in turn.
     *
     * @param target the model's sources in those data
     * @param read gives the samples of the views that a fold's filters are for
     */
    private int holdOutTime(
            Refit.Fitting fitting,
            Views data,
            double[][] target,
            UnaryOperator<List<Span>> read,
            Consumer<LeftOut> visitor) {
        Timeline timeline = data.source(0).info().timeline();
        int margin = TimeFolds.margin(target, timeline);
        int unconverged = 0;
        for (List<Span> fold : TimeFolds.of(timeline)) {
            BitSet kept = TimeFolds.training(timeline, fold, margin);
            int[] samples = kept.stream().toArray();
            List<Span> spans = Spans.of(kept, 0);
            Refit refit = fitting.run(
                    model,
                    Views.of(data.sources().stream()
                            .map(view -> SampleRange.of(view, spans))
                            .toList()),
                    IntStream.range(0, views.count()).toArray(),
                    (a, t) -> target[a][samples[t]],
                    "without the samples from " + fold.get(0).from() + " to "
                            + (fold.get(0).to() - 1));
            apply(refit.views(), read.apply(fold), visitor);
            unconverged += refit.converged() ? 0 : 1;
        }
        return unconverged;
    }

    private int holdOutSubjects(Consumer<LeftOut> visitor) {
        // With infinite noise, a held-out view has no part in what another is compared with.
        double[] noise = new double[model.components()];
        Arrays.fill(noise, Float.MAX_VALUE);
        int unconverged = 0;
        for (List<Integer> fold : subjectFolds()) {
            Refit refit = without(fold);
            Matrix common = meanFilters(refit.views());
            List<Filters> all = new ArrayList<>(refit.views());
            fold.forEach(i -> all.add(new Filters(i, borrowed(common, i), noise)));
            apply(all, List.of(new Span(0, sources[0].length)), stretch -> {
                if (fold.contains(stretch.view())) {
                    visitor.accept(stretch);
                }
            });
            unconverged += refit.converged() ? 0 : 1;
        }
        return unconverged;
    }

    /** Visits every sample of some views, read with filters from a fit to all the rest. */
    void readWithout(List<Integer> heldOut, Consumer<LeftOut> visitor) {
        Matrix common = meanFilters(without(heldOut).views());
        double[] noise = new double[model.components()];
        Arrays.fill(noise, 1);
        apply(
                heldOut.stream()
                        .map(i -> new Filters(i, borrowed(common, i), noise))
                        .toList(),
                List.of(new Span(0, sources[0].length)),
                visitor);
    }

    /** Returns for each view p × channels, from a fit without it. */
    List<Matrix> borrowedFilters() {
        Matrix[] filters = new Matrix[views.count()];
        for (List<Integer> fold : subjectFolds()) {
            Matrix common = meanFilters(without(fold).views());
            fold.forEach(i -> filters[i] = borrowed(common, i));
        }
        return List.of(filters);
    }

    /** In the order given, folds might coincide with groups, and subjects of one fold share a filter. */
    List<List<Integer>> subjectFolds() {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, views.count()).boxed().toList());
        Collections.shuffle(order, new Random(seed));
        return new Folds(order.size(), Math.min(Folds.COUNT, order.size()))
                .spans().stream()
                        .map(fold -> order.subList((int) fold.from(), (int) fold.to()))
                        .toList();
    }

    private Refit without(List<Integer> fold) {
        int[] kept =
                IntStream.range(0, views.count()).filter(i -> !fold.contains(i)).toArray();
        return Refit.of(
                model, views.select(kept), kept, (a, t) -> sources[a][t], "without " + model.viewName(fold.get(0)));
    }

    /** Returns p × the group's channels. Each filter counts by its direction alone, whatever its view's units. */
    private Matrix meanFilters(List<Filters> fitted) {
        int channels = slots.stream().flatMapToInt(Arrays::stream).max().orElseThrow() + 1;
        Matrix sums = new Matrix(model.components(), channels);
        double[] counts = new double[channels];
        for (Filters one : fitted) {
            Matrix units = withLengths(one.unmixing(), Vectors.map(one.noiseVariance(), unused -> 1));
            int[] places = slots.get(one.view());
            for (int c = 0; c < places.length; c++) {
                counts[places[c]] += Vectors.maxAbs(units.column(c)) > 0 ? 1 : 0;
                for (int a = 0; a < sums.rows(); a++) {
                    sums.add(a, places[c], units.get(a, c));
                }
            }
        }
        return sums.scaledColumns(Vectors.map(counts, count -> 1 / Math.max(1, count)));
    }

    /** Of the view's own filters, only their lengths and the choice of channels are kept. */
    private Matrix borrowed(Matrix common, int view) {
        Matrix own = model.state().view(view).unmixing();
        int[] places = slots.get(view);
        return withLengths(
                Matrix.of(own.rows(), own.columns(), (a, c) -> own.get(a, c) == 0 ? 0 : common.get(a, places[c])),
                lengths(own));
    }

    private static double[] lengths(Matrix rows) {
        return Vectors.map(rows.timesTransposed(rows).diagonal(), Math::sqrt);
    }

    private static Matrix withLengths(Matrix rows, double[] wanted) {
        double[] factors = lengths(rows);
        Arrays.setAll(factors, a -> factors[a] > 0 ? wanted[a] / factors[a] : 0);
        return rows.scaledRows(factors);
    }

    /** Whole recordings go through, so that all folds are centred alike and their borders leave no common step. */
    private void apply(List<Filters> filters, List<Span> wanted, Consumer<LeftOut> visitor) {
        ModelState last = model.state();
        int[] indices = filters.stream().mapToInt(Filters::view).toArray();
        List<ViewModel> models = new ArrayList<>();
        for (Filters one : filters) {
            ViewModel view = last.view(one.view());
            models.add(new ViewModel(
                    views.source(one.view()).info().name(),
                    models.size(),
                    view.channelNames(),
                    view.mean(),
                    one.unmixing(),
                    view.mixing(),
                    one.noiseVariance(),
                    view.latency(),
                    null));
        }
        LeaveOneOut.run(last.withViews(models), views.select(indices).sources(), workers, whole -> {
            for (Span part :
                    Spans.of(Spans.bits(wanted, whole.first(), whole.own().columns()), 0)) {
                int from = (int) part.from();
                int count = (int) part.samples();
                visitor.accept(new LeftOut(
                        indices[whole.view()],
                        whole.first() + from,
                        whole.own().block(0, from, sources.length, count),
                        whole.others().block(0, from, sources.length, count),
                        whole.unknown().get(from, from + count),
                        whole.centred()));
            }
        });
    }
}
