package org.shica.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.time.Latencies;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Rank;
import org.shica.internal.reduction.SharedOutputs;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.HeldOutRows;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * The views' own components in a finished fit, as the searches in time take them.
 *
 * @param views all that were given to the fit
 * @param estimate in the model's order
 */
record FittedRows(
        Executors views, SampleData data, Estimate estimate, List<ComponentQuality> quality, FitContext context) {
    /** Delays are estimated on this many samples at most, and on so many values of all views. */
    private static final int MAX_SAMPLES = 1 << 15;

    private static final int MAX_VALUES = 1 << 22;

    /** Half of the samples must still be several for each axis. In simulated MEG, twice the axes halve a delay's error variance. */
    private static final int SAMPLES_PER_AXIS = 8;

    private static final int MAX_AXES = 24;

    Timeline timeline() {
        return context.views().get(0).info().timeline();
    }

    int[] inputs() {
        return context.reduced().inputs();
    }

    /** The search is one of the checks of a fit. */
    Optional<Misalignment> misalignment() {
        Settings settings = context.settings();
        if (!settings.get(Settings.DELAYS).mends()
                || !settings.get(Settings.CHECK_COMPONENTS)
                || !Misalignment.applies(context.views().get(0).info())) {
            return Optional.empty();
        }
        int[] best = Misalignment.best(estimate.noiseVariance());
        return Optional.of(new Misalignment(
                timeline(),
                data.views(),
                heldOut(best).orElse((which, span) -> read(which, best, span)),
                Optional.of(new Misalignment.Rereading(
                        (which, span) -> Arrays.stream(which)
                                .mapToObj(i -> borrowed(i, best, span))
                                .toList(),
                        (which, span) ->
                                only(which)
                                        .each("", k -> Rank.leading(Misalignment.axes(span.samples()), span, settings))
                                        .stream()
                                        .map(Rank.Axes::rows)
                                        .toList())),
                context.workers()));
    }

    /** Returns the components that passed. Aligning what is not shared would make it seem so. */
    int[] shared() {
        return IntStream.range(0, quality.size())
                .filter(a -> quality.get(a).shared())
                .toArray();
    }

    /** Returns the samples that delays are estimated on. */
    Span part() {
        return Misalignment.middle(
                new Span(0, data.samples()),
                Math.min(MAX_SAMPLES, MAX_VALUES / data.views() / (shared().length + MAX_AXES)));
    }

    /** Returns every view's shared components on that part and, below them, its leading axes, with which filters cancel noise. */
    List<Rank.Axes> candidates() {
        int[] all = IntStream.range(0, data.views()).toArray();
        int[] shared = shared();
        Span part = part();
        List<Matrix> own = read(all, shared, part);
        List<Rank.Axes> axes = only(all)
                .each(
                        "",
                        i -> Rank.leading(
                                (int) Math.max(1, Math.min(MAX_AXES, part.samples() / SAMPLES_PER_AXIS)),
                                part,
                                context.settings()));
        return IntStream.of(all)
                .mapToObj(i -> new Rank.Axes(
                        Matrix.stacked(
                                context.views().get(i).unmixing(estimate.unmixing()[i].selectRows(shared)),
                                axes.get(i).filters()),
                        Matrix.stacked(own.get(i), axes.get(i).rows())))
                .toList();
    }

    Latencies latencies(List<Rank.Axes> candidates, double reach) {
        // At a longer lag nothing of the part overlaps.
        double most = Math.min(reach, (double) part().samples());
        return new Latencies(candidates.stream().map(Rank.Axes::rows).toList(), borders(), shared().length, most);
    }

    long[] borders() {
        return timeline().select(List.of(part())).borders();
    }

    /** Returns a view through the sum of the others' filters, each for channels of like size and by its reliability. */
    private Matrix borrowed(int view, int[] components, Span span) {
        int[] order = IntStream.concat(
                        IntStream.of(view), IntStream.range(0, data.views()).filter(i -> i != view))
                .toArray();
        ChannelLayout layout = ChannelLayout.ofAll(Arrays.stream(order)
                .mapToObj(i -> context.views().get(i).info())
                .toList());
        Matrix group = layout.sumOnFirstView(components.length, k -> {
            ViewReduction other = context.views().get(order[k]);
            double size = Math.sqrt(Vectors.sum(other.statistics().variance()));
            return other.unmixing(estimate.unmixing()[order[k]]
                    .scaledRows(Vectors.map(estimate.noiseVariance().row(order[k]), noise -> size / (1 + noise)))
                    .selectRows(components));
        });
        ViewPipeline pipeline =
                new ViewPipeline(context.views().get(view).statistics().centring(), group);
        return Vectors.maxAbs(group.data()) == 0
                ? new Matrix(components.length, (int) span.samples())
                : only(new int[] {view}).each("", k -> through(pipeline, span)).get(0);
    }

    private static Executors.Task<Matrix> through(ViewPipeline pipeline, Span span) {
        return new Executors.Band(
                        pipeline.operator().rows(),
                        (view, owner, workers) -> pipeline.rows(owner.own(view.open()), workers))
                .read(Stretches.of(span.from(), span.to()));
    }

    private Executors only(int[] which) {
        return views.only(Arrays.stream(which).map(i -> inputs()[i]).toArray());
    }

    /** A view's own filters make it agree with the others as it lies, so those that have not seen the samples are better. */
    private Optional<Misalignment.Rows> heldOut(int[] components) {
        if (!(context.reduced().fit() instanceof SharedOutputs shared)
                || shared.fit().byRank().stream()
                                .mapToLong(HeldOutRows::samples)
                                .sum()
                        < data.samples()) {
            return Optional.empty();
        }
        List<HeldOutRows> folds = shared.fit()
                .heldOut(i -> estimate.unmixing()[i]
                        .selectRows(components)
                        .times(shared.frames().get(i).inverse()));
        Matrix[] all = new Matrix[data.views()];
        Arrays.setAll(
                all,
                i -> Matrix.sideBySide(
                        folds.stream().map(fold -> fold.rows()[i]).toArray(Matrix[]::new)));
        return Optional.of((which, span) -> Arrays.stream(which)
                .mapToObj(i -> all[i].block(0, (int) span.from(), components.length, (int) span.samples()))
                .toList());
    }

    /** A second-order method may not have stored the rows, and a part is read sooner than the whole is stored. */
    private List<Matrix> read(int[] which, int[] components, Span span) {
        Stretches part = Stretches.of(span.from(), span.to());
        List<Matrix> whitened = data.passes() > 0
                ? List.of(data.whitened(which, part))
                : only(which).each("", k -> context.views().get(which[k]).read(part));
        return IntStream.range(0, which.length)
                .mapToObj(k ->
                        estimate.unmixing()[which[k]].selectRows(components).times(whitened.get(k)))
                .toList();
    }
}
