package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.shica.Eigensolver;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/** A quick look at how much some views share: one untuned fit to three quarters of them, scored on the last. */
public final class SharedProbe {
    private static final double TIE = 0.35;
    private static final double RIDGE = 0.1;

    private SharedProbe() {}

    /** Returns the first samples of a view, centred and scaled, as its kept channels × samples. */
    public static Matrix read(SharedView view, int samples) {
        int channels = view.kept().length;
        double[] values = new double[view.span(0, channels) * samples];
        try (ViewReader reader = view.source().open()) {
            view.read(reader, 0, channels, 0, samples, values, samples);
        }
        return new Matrix(
                channels,
                samples,
                values.length == channels * samples ? values : Arrays.copyOf(values, channels * samples));
    }

    /** Returns {@link Trial#information} of complete views, none of which is all zeros. */
    public static double information(List<Matrix> views, ChannelLayout layout, int components, Workers workers) {
        double tie = layout.minTied() > 0 ? TIE : 0;
        SharedRequest request = new SharedRequest(
                components, OptionalDouble.of(tie), OptionalDouble.of(RIDGE), false, Eigensolver.PARTIAL, true, 0);
        List<SharedView> prepared =
                views.stream().map(view -> SharedView.of(view, new BitSet())).toList();
        try (SharedProblem problem = new SharedProblem(prepared, layout, false, request, workers)) {
            return new GridSearch(
                            List.of(new FoldFit(problem, Folds.COUNT - 1, workers)),
                            1,
                            problem.ties(),
                            problem.ridges(),
                            workers)
                    .best()
                    .information();
        }
    }
}
