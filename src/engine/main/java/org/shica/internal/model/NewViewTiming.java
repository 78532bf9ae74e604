package org.shica.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.time.Interpolation;
import org.shica.internal.data.time.LagProfile;
import org.shica.internal.data.time.Latencies;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.data.time.Sharpened;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Rank;

/** Finds how late a view is that joins a model, against the training sources. */
final class NewViewTiming {
    /** The chance that noise moves it. */
    private static final double LEVEL = 0.002;

    private static final int MAX_SAMPLES = 1 << 15;
    private static final int ROUNDS = 4;

    private final ModelState state;
    private final Matrix sources;
    private final Timeline timeline;
    private final double range;
    private final Workers workers;

    NewViewTiming(ModelState state, Matrix sources, Workers workers) {
        this.state = state;
        this.sources = sources;
        this.workers = workers;
        timeline = state.diagnostics().timeline();
        range = state.options().get(Settings.DELAYS).samples(timeline);
    }

    /** Returns the whole samples by which a view is clearly late, which its principal axes show without any filter. */
    int lag(ViewSource view) {
        Settings options = state.options();
        boolean mends = options.get(Settings.DELAYS).mends()
                && options.get(Settings.CHECK_COMPONENTS)
                && Misalignment.applies(view.info());
        int reach = Math.max(
                (int) range,
                mends
                        ? (int) Math.min(Misalignment.reach(timeline.samples()), Collections.min(timeline.runs()) / 3)
                        : 0);
        if (reach == 0) {
            return 0;
        }
        Span span = Misalignment.middle(new Span(0, timeline.samples()), Math.max(MAX_SAMPLES, 4L * reach));
        Matrix reference = part(sources.selectRows(Misalignment.best(state.noiseVariance())), span);
        Sharpened sharpened = Sharpened.of(List.of(reference));
        LagProfile profile = Misalignment.onAxes(
                Rank.leading(Misalignment.axes(span.samples()), span, options)
                        .run(view, workers)
                        .rows(),
                sharpened.robust(reference),
                sharpened,
                reach);
        boolean delay = Math.abs(profile.best()) <= range && profile.beyondChance(profile.best(), LEVEL);
        return delay || (profile.isClear(LEVEL) && profile.beats(0, Misalignment.MIN_GAIN)) ? profile.best() : 0;
    }

    boolean isDelay(int lag) {
        return Math.abs(lag) <= range;
    }

    /**
     * Fits a view in turn with its delays, if the model has any.
     *
     * @param moved by how many samples the view has been moved for its delay
     * @param fit takes the sources as this view has them
     */
    ViewModel fitted(ViewSource view, double moved, Function<Matrix, ViewModel> fit) {
        ViewModel found = fit.apply(sources);
        int[] shared = IntStream.range(0, state.diagnostics().componentQuality().size())
                .filter(a -> state.diagnostics().componentQuality().get(a).shared())
                .toArray();
        if (range == 0 || shared.length == 0) {
            return found;
        }
        boolean each = state.views().stream().anyMatch(known -> known.latency().differs());
        Span span = Misalignment.middle(new Span(0, timeline.samples()), MAX_SAMPLES);
        double[] late = new double[state.components()];
        double mean = 0;
        for (int round = 0; round < ROUNDS; round++) {
            try (OpenView open = new OpenView(found, view, state.rules(false), workers)) {
                Matrix own = open.components(span.from(), (int) span.samples()).values();
                double[] ofShared = new Latencies(
                                List.of(
                                        own.selectRows(shared),
                                        part(sources, span).selectRows(shared)),
                                timeline.select(List.of(span)).borders(),
                                shared.length,
                                range)
                        .ofFirst(each);
                mean = each ? Vectors.sum(ofShared) / shared.length : ofShared[0];
                Arrays.fill(late, mean);
                IntStream.range(0, shared.length).forEach(k -> late[shared[k]] = ofShared[k]);
            }
            found = fit.apply(Interpolation.advanced(sources, Vectors.scaled(late, -1), timeline.borders()));
        }
        Vectors.shift(late, 0, late.length, -mean);
        return found.withLatency(new Latency(moved + mean, late));
    }

    private static Matrix part(Matrix rows, Span span) {
        return rows.block(0, (int) span.from(), rows.rows(), (int) span.samples());
    }
}
