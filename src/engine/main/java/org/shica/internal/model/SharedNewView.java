package org.shica.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.NewViewFit;

/** Fits one more view from the filters that the model's views have in common: see {@link NewViewFit}. */
final class SharedNewView {
    /** A longer recording is fitted on evenly spaced samples, which bounds the memory. */
    private static final int MAX_VALUES = 1 << 24;

    private SharedNewView() {}

    /** Takes the view on many of its principal axes, and the training sources. */
    static ViewModel fit(
            ModelState state,
            GroupFilters group,
            ViewReduction view,
            ViewSource source,
            Matrix sources,
            Workers workers) {
        int p = sources.rows();
        int k = view.axes().rows();
        double[] kept = Vectors.map(view.scale(), Math::signum);
        Matrix groupFilters = group.filters().scaledColumns(kept);
        Matrix groupMaps = group.maps().scaledColumns(kept);
        Matrix toAxes = view.axes().scaledColumns(view.scale());
        BitSet missing = view.statistics().centring().missing();
        int step = (int) (1 + view.statistics().observed() * (k + p) / MAX_VALUES);
        int[] present = IntStream.range(0, sources.columns())
                .filter(t -> !missing.get(t))
                .toArray();
        int[] used = IntStream.range(0, present.length / step)
                .map(t -> present[t * step])
                .toArray();
        Matrix seen = Matrix.of(p, used.length, (a, t) -> sources.get(a, used[t]));

        Matrix rows = project(
                view,
                source,
                Matrix.sideBySide(toAxes.transposed(), groupFilters.transposed())
                        .transposed(),
                used,
                workers);

        NewViewFit fit = NewViewFit.of(
                rows.block(0, 0, k, used.length),
                seen,
                rows.block(k, 0, p, used.length),
                groupMaps.timesTransposed(toAxes));

        double[] inverseLoadings = new double[p];
        double[] noise = new double[p];
        double[] sourceVariance = NewView.sourceVariance(state, seen, used.length);
        for (int a = 0; a < p; a++) {
            double precision = state.precision(a);
            double[] course = seen.row(a);
            // The sources are estimates: their covariance with the true ones is the root of their variance times their
            // reliability.
            double withTruth = Math.sqrt(Vectors.dot(course, course) / used.length * precision / (1 + precision));
            double variance = Math.max(Double.MIN_NORMAL, fit.variances()[a]);
            double loading = Math.max(
                    fit.covariances()[a] / Math.max(Double.MIN_NORMAL, withTruth),
                    0.5 * Math.sqrt(variance / used.length));
            inverseLoadings[a] = Math.sqrt(sourceVariance[a]) / loading;
            double resolution = 1 / ((1 + precision) * Math.sqrt(used.length));
            noise[a] = sourceVariance[a]
                    * Math.max(variance / (loading * loading) - 1, Math.max(resolution, Loadings.MIN_NOISE));
        }
        Matrix unmixing = fit.filters()
                .times(toAxes)
                .plus(1, groupFilters.scaledRows(fit.groupWeights()))
                .scaledRows(inverseLoadings);
        Matrix maps = fit.maps()
                .times(view.axes())
                .scaledColumns(Vectors.map(view.scale(), factor -> factor == 0 ? 0 : 1 / factor))
                .plus(fit.groupGain(), groupMaps);
        return ViewModel.onChannels(view, unmixing, maps.transposed(), noise);
    }

    private static Matrix project(ViewReduction view, ViewSource source, Matrix operator, int[] used, Workers workers) {
        Matrix rows = new Matrix(operator.rows(), used.length);
        try (ViewReader reader = source.open()) {
            Projection.of(
                    view.statistics().centring().apply(reader),
                    operator,
                    0,
                    source.info().samples(),
                    workers,
                    (first, count, values, stride) -> {
                        int found = Arrays.binarySearch(used, (int) first);
                        for (int t = found < 0 ? -found - 1 : found; t < used.length && used[t] < first + count; t++) {
                            for (int r = 0; r < rows.rows(); r++) {
                                rows.set(r, t, values[r * stride + (int) (used[t] - first)]);
                            }
                        }
                    });
        }
        return rows;
    }
}
