package org.shica.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.ViewSource;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Workers;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.LocalData;

/**
 * Fits one more view to the training data's sources ŝ = E[s|x].
 *
 * <p>The new view's noise is independent of ŝ, so regressing its whitened rows on ŝ gives their mixing matrix, which
 * the model says is Uᵀ diag ρ with an orthogonal U. The nearest such matrix stays well behaved where a component is
 * weak, as an inverse would not.
 */
final class NewView {
    private static final double LARGEST_CORRELATION = Math.tanh(Loadings.LARGEST_ANGLE);

    private NewView() {}

    static ModelState add(ModelState state, ViewSource source, Matrix sources, Workers workers) {
        int p = state.components();
        requireTrainingShape(state, source, sources);
        Settings settings = Settings.of(state.settings()).with("components", Integer.toString(p));
        List<String> warnings = new ArrayList<>(state.diagnostics().warnings());
        Matrix response = settings.reduction() == Reduction.SRM ? sources : null;
        ViewReduction reduction = Reducer.reduceOne(source, 0, settings, response, workers, warnings);
        Matrix whitened;
        try (LocalData data = LocalData.of(
                new Reduced(List.of(reduction), 1, null, List.of()), List.of(source), workers, new Stopwatch())) {
            whitened = data.project(Matrix.identity(p));
        }
        Matrix seen = sources.copy();
        reduction.statistics().centring().missing().stream().forEach(t -> seen.setBlock(0, t, new Matrix(p, 1)));
        Matrix regression =
                Eigen.of(seen.timesTransposed(seen)).map(value -> 1 / value).times(seen.timesTransposed(whitened));
        Loadings loadings = loadings(regression);
        ViewModel view = ViewModel.of(
                reduction,
                loadings.modelUnmixing(0),
                loadings.modelMixing(0),
                loadings.noiseVariance().row(0));
        return state.withView(view, warnings);
    }

    /** Takes the transposed mixing matrix. */
    private static Loadings loadings(Matrix regression) {
        int p = regression.rows();
        double[] strengths = Vectors.map(regression.timesTransposed(regression).diagonal(), Math::sqrt);
        Matrix unmixing = Eigen.orthonormalRows(regression.scaledRows(strengths));
        double[] correlations = regression.timesTransposed(unmixing).diagonal();
        Matrix angles =
                Matrix.of(1, p, (i, a) -> Loadings.angleOf(Loadings.clamp(correlations[a], LARGEST_CORRELATION)));
        return new Loadings(new Matrix[] {unmixing}, angles);
    }

    private static void requireTrainingShape(ModelState state, ViewSource source, Matrix sources) {
        long samples = state.diagnostics().samples();
        if (source.info().samples() != samples) {
            throw new InvalidInputException(source.info().name() + " has "
                    + source.info().samples()
                    + " samples, but the model was fitted on " + samples + ". A new view must be a recording of the"
                    + " whole training stimulus.");
        }
        if (sources.rows() != state.components()
                || sources.columns() != samples
                || !Double.isFinite(Vectors.maxAbs(sources.data()))) {
            throw new InvalidInputException("The training sources must be " + state.components() + " × " + samples
                    + " finite numbers, but " + sources + " was given. Give the sources of the model's own fit.");
        }
    }
}
