package org.shica.internal.methods;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.likelihood.Lbfgs;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.likelihood.Search;
import org.shica.internal.methods.likelihood.SolverRunner;
import org.shica.internal.methods.likelihood.SolverState;
import org.shica.internal.methods.rotation.Rotation;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.methods.secondorder.Scaling;
import org.shica.internal.reduction.whitened.MappedData;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * ShICA-ML from the end of a rotation. It gives each view an unmixing of its own and weighs the views by their noise, so
 * on the paper's model it is the more accurate. But it cannot hold apart what differs only in its spectrum, and then
 * wanders off. So it stands only if it stays within the rotation's errors.
 */
final class Refinement {
    /** From so near a start it takes 10 to 40 iterations where its model holds. */
    private static final Lbfgs SOLVER = new Lbfgs(1e-4, 100);

    /** Four standard errors, which chance seldom gives to any of a few hundred pairs. */
    private static final double MAX_TURN = 4;

    private Refinement() {}

    /**
     * Returns each view's matrix from its outputs to components of unit variance, if the samples are enough for them.
     *
     * @param frames for each view k × p, from its whitened rows to the outputs that were rotated
     * @param earlier a fit to part of the data, on those outputs
     */
    static Optional<Matrix[]> of(
            Rotation rotation, Matrix[] frames, Optional<Loadings> earlier, ReducedData all, Workers workers) {
        int m = frames.length;
        int k = frames[0].rows();
        if (k < 2 || m < 3 || all.samples() / rotation.doubts().shape() < (double) m * k * k) {
            return Optional.empty();
        }
        boolean whole = k == all.components();
        ReducedData data = whole ? all : new MappedData(all, new BlockDiagonal(frames));
        Matrix[] rotated = new Matrix[m];
        Arrays.setAll(rotated, i -> whole ? rotation.matrix().times(frames[i]) : rotation.matrix());
        Search search = new Search(data, SOLVER, new SolverRunner(null, workers));
        List<Prior> priors = Collections.nCopies(k, Prior.PAPER);
        SolverState end = earlier.map(start -> search.near(ShicaMl.STAGE, whole ? start.after(frames) : start, priors))
                .orElseGet(() -> search.from(
                        ShicaMl.STAGE,
                        ShicaMl.withSomeNoise(Scaling.conditioned(rotated, data.moments(), workers)
                                .loadings()),
                        priors))
                .state();
        Loadings found = end.point();
        if (end.status() != SolverState.Status.CONVERGED
                || !staysNear(rotation, Matrix.sideBySide(rotated), found, data.moments())) {
            return Optional.empty();
        }
        Matrix[] turns = new Matrix[m];
        Arrays.setAll(turns, i -> {
            Matrix unmixing = found.unmixing(i)
                    .scaledRows(Vectors.map(found.sinh().row(i), loading -> Math.copySign(1, loading)));
            return whole ? unmixing.times(frames[i].inverse()) : unmixing;
        });
        return Optional.of(turns);
    }

    /** The angle of a pair is the part of the two estimates' correlations that changes sign with their order. */
    private static boolean staysNear(Rotation rotation, Matrix mean, Loadings found, Moments moments) {
        Matrix correlations = moments.correlations(Likelihood.evidenceOperator(found), mean);
        Matrix angles = correlations.plus(-1, correlations.transposed()).scaled(0.5);
        Matrix variances = rotation.errorVariance()
                .plus(1, rotation.errorVariance().transposed())
                .scaled(0.5);
        return IntStream.range(0, angles.data().length)
                .allMatch(pair -> Math.abs(angles.data()[pair])
                        <= MAX_TURN * Math.sqrt(variances.data()[pair]));
    }
}
