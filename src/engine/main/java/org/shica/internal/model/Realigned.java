package org.shica.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.data.time.MovedView;
import org.shica.internal.data.time.Sharpened;
import org.shica.internal.plan.Settings;

/** Looks for new recordings that are misaligned, since such a lag belongs to a recording and not to its subject. */
final class Realigned {
    /** Views whose components are this many values together are unmixed once, for the search and for whatever follows. */
    private static final long MAX_KEPT = 1 << 22;

    private static final int CHECKED_SAMPLES = 4096;

    /** A view that has this share of the agreement that the model expects cannot have twice as much at another lag. */
    private static final double ON_TIME = 0.75;

    private static final int MAX_SEARCHES = 2;

    private final ModelState state;
    private final List<ViewModel> models;
    private final OpenView.Rules rules;
    private final Workers workers;

    Realigned(ModelState state, List<ViewModel> models, OpenView.Rules rules, Workers workers) {
        this.state = state;
        this.models = models;
        this.rules = rules;
        this.workers = workers;
    }

    /** Returns the views, moved where they must be, and hands over the finding if any was. */
    List<ViewSource> of(List<ViewSource> views, Consumer<Finding> findings) {
        ViewInfo first = views.get(0).info();
        Settings options = state.options();
        if (views.size() < 2
                || !options.get(Settings.DELAYS).mends()
                || !options.get(Settings.CHECK_COMPONENTS)
                || !Misalignment.applies(first)) {
            return views;
        }
        Matrix offsets = new Matrix(views.size(), first.runs().size());
        List<ViewSource> moved = kept(views);
        for (int search = 0; search < MAX_SEARCHES; search++) {
            Matrix lags = lags(moved);
            if (Vectors.maxAbs(lags.data()) == 0) {
                break;
            }
            Vectors.addScaled(offsets.data(), 1, lags.data());
            moved = kept(IntStream.range(0, views.size())
                    .mapToObj(i -> MovedView.of(views.get(i), offsets.row(i), state.leavesGaps()))
                    .toList());
        }
        Misalignment.finding(offsets, views.stream().map(ViewSource::info).toList())
                .ifPresent(findings);
        return moved;
    }

    private List<ViewSource> kept(List<ViewSource> views) {
        long samples = views.get(0).info().samples();
        boolean keep = samples * views.size() * state.components() <= MAX_KEPT;
        return IntStream.range(0, views.size())
                .<ViewSource>mapToObj(i -> {
                    try (OpenView open = new OpenView(models.get(i), views.get(i), rules, workers)) {
                        return open.known(keep);
                    }
                })
                .toList();
    }

    private Matrix lags(List<ViewSource> views) {
        Timeline timeline = views.get(0).info().timeline();
        Matrix noise = Matrix.of(models.stream().map(ViewModel::noiseVariance).toArray(double[][]::new));
        int[] best = Misalignment.best(noise);
        Matrix signal = Matrix.of(views.size(), best.length, (i, k) -> 1 / (1 + noise.get(i, best[k])));
        Misalignment.Rows rows = (which, span) -> Arrays.stream(which)
                .mapToObj(i -> components(views, i, span).values().selectRows(best))
                .toList();
        long[] runs = timeline.borders();
        int[] all = IntStream.range(0, views.size()).toArray();
        boolean onTime = IntStream.range(1, runs.length)
                .allMatch(run -> agreeAsExpected(
                        rows.read(all, Misalignment.middle(new Span(runs[run - 1], runs[run]), CHECKED_SAMPLES)),
                        signal));
        return onTime
                ? new Matrix(views.size(), runs.length - 1)
                : new Misalignment(timeline, views.size(), rows, Optional.empty(), workers).lags(i -> false);
    }

    /** Compares each view's correlations with the others' sum against those that the model expects, from sample to sample. */
    private static boolean agreeAsExpected(List<Matrix> stored, Matrix signal) {
        Sharpened sharpened = Sharpened.of(stored);
        List<Matrix> rows = stored.stream().map(sharpened::robust).toList();
        Matrix loadings = Matrix.of(signal.rows(), signal.columns(), (i, a) -> Math.sqrt(signal.get(i, a)));
        Matrix sum = rows.stream().reduce((all, own) -> all.plus(1, own)).orElseThrow();
        double[] totals = IntStream.range(0, signal.columns())
                .mapToDouble(a -> Vectors.sum(loadings.column(a)))
                .toArray();
        return IntStream.range(0, rows.size()).allMatch(i -> {
            double[] own = rows.get(i).data();
            double found = (Vectors.dot(own, sum.data()) - Vectors.dot(own, own)) / sum.columns();
            return found > ON_TIME * (Vectors.dot(loadings.row(i), totals) - Vectors.sum(signal.row(i)));
        });
    }

    private OwnComponents components(List<ViewSource> views, int view, Span span) {
        try (OpenView open = new OpenView(models.get(view), views.get(view), rules, workers)) {
            return open.components(span.from(), (int) span.samples());
        }
    }
}
