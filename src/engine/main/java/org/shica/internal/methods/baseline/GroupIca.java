package org.shica.internal.methods.baseline;

import java.util.Optional;
import org.shica.Eigensolver;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.BlockEigensolver;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;

/** GroupICA: ICA on the leading principal components of the stacked views, each at its own scale. */
public final class GroupIca implements Method {

    @Override
    public String name() {
        return "groupica";
    }

    @Override
    public String title() {
        return "GroupICA";
    }

    @Override
    public String describe(Settings settings) {
        return ", an ICA of the leading principal components of the stacked recordings.";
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
        int p = data.components();
        Eigen leading = iterated(dewhitening, data, context)
                .orElseGet(
                        () -> Eigen.leading(dewhitening.congruent(data.moments().dense()), p));
        double[] toUnitVariance = Vectors.map(leading.values(), value -> 1 / Math.sqrt(value));
        return dewhitening.after(leading.vectors().scaledRows(toUnitVariance));
    }

    /** With many views, a block iteration spares the dense problem of order mp, as it does for Multiset CCA. */
    private static Optional<Eigen> iterated(BlockDiagonal dewhitening, ReducedData data, FitContext context) {
        int order = data.views() * data.components();
        if (context.plan().eigensolver() == Eigensolver.DSYGVD) {
            return Optional.empty();
        }
        BlockDiagonal back = dewhitening.transposed();
        return BlockEigensolver.leading(
                rows -> back.after(data.moments().after(dewhitening.after(rows))),
                order,
                data.components(),
                context.workers());
    }
}
