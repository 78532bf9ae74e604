package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Projection;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.time.Interpolation;
import org.shica.internal.data.time.Latencies;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.model.Latency;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Rank;
import org.shica.internal.reduction.ViewReduction;

/** Gives each shared component a delay of its own in each view, with the filters, noise and maps that go with it. */
final class ComponentDelays {

    private ComponentDelays() {}

    /** Returns nothing unless held-out time bears them out. */
    static Optional<ModelState> of(ModelState state, FittedRows fit) {
        double range = fit.context().settings().get(Settings.DELAYS).samples(fit.timeline());
        if (range == 0 || fit.shared().length < 2) {
            return Optional.empty();
        }
        List<Rank.Axes> candidates = fit.candidates();
        return fit.latencies(candidates, range).ofComponents().map(joint -> applied(joint, candidates, state, fit));
    }

    private static ModelState applied(
            Latencies.Joint joint, List<Rank.Axes> candidates, ModelState state, FittedRows fit) {
        List<Matrix> stored = candidates.stream().map(Rank.Axes::rows).toList();
        int m = stored.size();
        long[] borders = fit.borders();
        Matrix[] aligned = new Matrix[m];
        Arrays.setAll(
                aligned,
                i -> Interpolation.advanced(
                        joint.turns()[i].times(stored.get(i)), joint.late().row(i), borders));
        Matrix sum =
                Arrays.stream(aligned).reduce((all, own) -> all.plus(1, own)).orElseThrow();
        // What two views have in common is the source's variance.
        double[] variance = sum.timesTransposed(sum).diagonal();
        Arrays.stream(aligned)
                .forEach(own ->
                        Vectors.addScaled(variance, -1, own.timesTransposed(own).diagonal()));
        double[] scale = Vectors.map(
                variance, total -> 1 / Math.sqrt(Math.max(Double.MIN_NORMAL, total / m / (m - 1) / sum.columns())));
        Matrix[] sources = new Matrix[m];
        Arrays.setAll(sources, i -> {
            Matrix late = Interpolation.advanced(
                    sum.plus(-1, aligned[i]).scaled(1.0 / (m - 1)).scaledRows(scale),
                    Vectors.scaled(joint.late().row(i), -1),
                    borders);
            return Matrix.of(
                    late.rows(), late.columns(), (a, t) -> stored.get(i).get(a, t) == 0 ? 0 : late.get(a, t));
        });
        List<Matrix> maps = fit.views()
                .only(fit.inputs())
                .each("", i -> regression(fit.context().views().get(i), fit.part(), sources[i]));
        int[] shared = fit.shared();
        List<ViewModel> views = new ArrayList<>();
        for (int i = 0; i < m; i++) {
            double[] loadings = joint.turns()[i]
                    .times(stored.get(i))
                    .timesTransposed(sources[i])
                    .diagonal();
            double present = (double) Arrays.stream(stored.get(i).row(0))
                    .filter(value -> value != 0)
                    .count();
            // A loading is never taken for less than its own standard error.
            double floor = 1 / Math.sqrt(present);
            Matrix turn = joint.turns()[i].scaledRows(
                    Vectors.map(loadings, products -> 1 / Math.max(floor, products / present)));
            Matrix error = turn.times(stored.get(i)).plus(-1, sources[i]);
            // The others' mean has noise too, of about this view's over their number.
            double[] noise = Vectors.map(
                    error.timesTransposed(error).diagonal(),
                    squares -> Math.max(Loadings.MIN_NOISE, squares / present * (m - 1) / m));
            views.add(replaced(
                    state.view(i),
                    shared,
                    turn.times(candidates.get(i).filters()),
                    maps.get(i),
                    noise,
                    joint.late().row(i)));
        }
        return state.withViews(views);
    }

    /** Returns the task that gives a view's maps, k × channels. */
    private static Executors.Task<Matrix> regression(ViewReduction view, Span part, Matrix sources) {
        Matrix weights = Eigen.pseudoInverse(sources.timesTransposed(sources)).times(sources);
        Centring centring = view.statistics().centring();
        double[] used = Vectors.map(view.scale(), Math::signum);
        return (source, workers) -> {
            try (ViewReader reader = source.open()) {
                return Projection.overTime(
                                SegmentReader.from(centring.apply(reader), part.from()), used.length, weights, workers)
                        .scaledColumns(used);
            }
        };
    }

    private static ViewModel replaced(
            ViewModel view, int[] components, Matrix filters, Matrix maps, double[] noise, double[] late) {
        Matrix unmixing = view.unmixing().copy();
        Matrix mixing = view.mixing().transposed();
        double[] noiseVariance = view.noiseVariance().clone();
        double[] delays = new double[noiseVariance.length];
        for (int k = 0; k < components.length; k++) {
            unmixing.setBlock(components[k], 0, filters.selectRows(k));
            mixing.setBlock(components[k], 0, maps.selectRows(k));
            noiseVariance[components[k]] = noise[k];
            delays[components[k]] = late[k];
        }
        return new ViewModel(
                view.name(),
                view.inputIndex(),
                view.channelNames(),
                view.mean(),
                unmixing,
                mixing.transposed(),
                noiseVariance,
                new Latency(view.latency().subject(), delays),
                view.origin());
    }
}
