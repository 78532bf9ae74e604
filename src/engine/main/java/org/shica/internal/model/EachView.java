package org.shica.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewSink;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.DescribedView;
import org.shica.internal.plan.Settings;

/** Takes one subject's recording to the components and back, without the other subjects' recordings. */
final class EachView {
    private static final String STAGE = "Projecting each subject";

    private EachView() {}

    /**
     * Returns p × channels. The unmixing gives s + noise, whose variance 1 + σ² is largest where it says least. These
     * filters give a component the same variance in every subject instead: the share of it that is signal, 1 / (1 + σ²),
     * on average over the fit's subjects. A component that nobody shares then counts for little in a decoder.
     */
    static Matrix filters(ModelState state, int view) {
        // A subject who is added later must not change the others' scale.
        int rated = state.diagnostics().viewQuality().size();
        List<ViewModel> fitted = rated == 0 ? state.views() : state.views().subList(0, rated);
        ViewModel own = state.view(view);
        return own.unmixing()
                .scaledRows(IntStream.range(0, state.components())
                        .mapToDouble(a -> Math.sqrt(fitted.stream()
                                        .mapToDouble(other -> 1 / (1 + other.noiseVariance()[a]))
                                        .average()
                                        .orElseThrow()
                                / (1 + own.noiseVariance()[a])))
                        .toArray());
    }

    /**
     * Returns A (F A)⁻¹, for the maps A and the filters F of some components, and zeros for the others. Maps that were
     * shrunk do not invert the filters, so A F would change the size of what it keeps.
     */
    static Matrix backProjection(ModelState state, int view, int[] components) {
        int p = state.components();
        double[] kept = new double[p];
        for (int a : components.length > 0 ? components : IntStream.range(0, p).toArray()) {
            if (a < 0 || a >= p) {
                throw new InvalidInputException(
                        "The model has no component " + a + ". Its components count from 0 to " + (p - 1) + ".");
            }
            kept[a] = 1;
        }
        Matrix maps = state.view(view).mixing().scaledColumns(kept);
        Matrix gains = filters(state, view).scaledRows(kept).times(maps);
        // Rows of one length, so that a weak component is not taken for a lack of rank.
        double[] scales = IntStream.range(0, p)
                .mapToDouble(a -> Math.sqrt(Vectors.dot(gains.row(a), gains.row(a))))
                .map(length -> length > 0 ? 1 / length : 0)
                .toArray();
        Matrix even = gains.scaledRows(scales);
        return maps.times(even.transposedTimes(Eigen.pseudoInverse(even.timesTransposed(even))))
                .scaledColumns(scales);
    }

    /** Checks all the matched recordings, and then projects one after another. */
    static void run(ModelState state, List<ViewSource> data, ViewMatching matching, Workers workers, ViewSink sink) {
        int[] views = matching.views();
        int[] inputs = matching.inputs();
        for (int k = 0; k < views.length; k++) {
            state.requireSameChannels(views[k], data.get(inputs[k]).info());
        }
        ModelState gapped = withGaps(state);
        int width = Transform.slabSamples(state);
        for (int k = 0; k < views.length; k++) {
            workers.report(STAGE, k, views.length);
            long samples = data.get(inputs[k]).info().samples();
            try (OpenView open = open(gapped, views[k], data.get(inputs[k]), workers)) {
                for (long first = 0; first < samples; first += width) {
                    OwnComponents own = open.components(first, (int) Math.min(width, samples - first));
                    Matrix values = own.values();
                    own.missing().stream()
                            .forEach(t -> IntStream.range(0, values.rows()).forEach(a -> values.set(a, t, Double.NaN)));
                    sink.accept(inputs[k], first, values.columns(), values.data());
                }
            }
        }
        workers.report(STAGE, views.length, views.length);
    }

    /** A method that cannot leave samples out fills them in. No method runs here, so they can be shown as missing. */
    private static ModelState withGaps(ModelState state) {
        Settings options = state.options().with(Settings.METHOD, "ml").with(Settings.ALLOW_MISSING, true);
        return new ModelState(
                state.views(),
                state.inputViews(),
                state.sources(),
                state.centresRuns(),
                options.asMap(),
                state.diagnostics());
    }

    /** Another session has another mean, so a recording is centred on its own. An evoked one has its baseline for that. */
    private static OpenView open(ModelState state, int view, ViewSource raw, Workers workers) {
        ViewModel model = state.view(view);
        ViewSource cleaned = Preparation.NEW
                .apply(state, List.of(model), List.of(raw), workers)
                .get(0);
        boolean evoked = raw.info().kind() == ViewInfo.Kind.EVOKED;
        return new OpenView(
                new ViewModel(
                        model.name(),
                        model.inputIndex(),
                        model.channelNames(),
                        new double[model.mean().length],
                        filters(state, view),
                        model.mixing(),
                        model.noiseVariance(),
                        model.latency(),
                        model.origin()),
                evoked ? new DescribedView(cleaned, cleaned.info().withOneMean()) : cleaned,
                new OpenView.Rules(!evoked, true, false, state.rules(false).fittedRate()),
                workers);
    }
}
