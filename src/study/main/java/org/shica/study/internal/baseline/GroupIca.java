package org.shica.study.internal.baseline;

import org.shica.internal.linalg.BlockDiagonal;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.method.Estimate;
import org.shica.internal.method.FitContext;
import org.shica.internal.method.Method;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.whitened.ReducedData;

/** GroupICA: ICA on the leading principal components of the stacked views, each at its own scale. */
public final class GroupIca implements Method {
    @Override
    public String name() {
        return "groupica";
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Matrix axes = context.clock().time(Stopwatch.Stage.EIGEN, () -> principalAxes(data, context));
        return GroupSources.of(axes, data, Picard.of(context.settings(), context.workers()))
                .estimate(data);
    }

    /** Returns p × mp, on the whitened views. */
    private static Matrix principalAxes(ReducedData data, FitContext context) {
        BlockDiagonal dewhitening = new BlockDiagonal(
                context.views().stream().map(ViewReduction::dewhitening).toArray(Matrix[]::new));
        Eigen leading = Eigen.leading(dewhitening.congruent(data.moments().dense()), data.components());
        return dewhitening.after(
                leading.vectors().scaledRows(Vectors.map(leading.values(), value -> 1 / Math.sqrt(value))));
    }
}
