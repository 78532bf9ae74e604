package org.shica.internal.methods.secondorder;

import java.util.Arrays;
import java.util.Optional;
import org.shica.Eigensolver;
import org.shica.internal.arithmetic.blas.Lapack;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.BlockEigensolver;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.plan.Plan;

/**
 * The leading solutions of C u = λ D u, where D is made of each view's own covariance.
 *
 * @param eigenvalues largest first: p of them, and up to p more if the dense solver ran
 * @param vectors p × mp, with uᵀ D u = 1
 * @param solver "dsygvd" or "partial"
 */
public record MultisetCca(double[] eigenvalues, Matrix vectors, String solver) {

    public static MultisetCca solve(Moments moments, Eigensolver choice, Workers workers) {
        int p = moments.components();
        int order = moments.views() * p;
        if (Plan.eigensolver(choice, moments.views(), p) == Eigensolver.PARTIAL) {
            Optional<MultisetCca> partial = iterate(moments, workers);
            if (partial.isPresent()) {
                return partial.get();
            }
        }
        Memory.require(
                8L * order * order,
                Lapack.sygvdBytes(order),
                "dsygvd of order " + order,
                "use option 'eigensolver=partial' or fewer components");
        Eigen eigen = Eigen.generalised(moments.dense(), p, Math.min(order, 2 * p));
        return new MultisetCca(eigen.values(), eigen.vectors().block(0, 0, p, order), "dsygvd");
    }

    /** Returns each view's part of the vectors, p × p. */
    public Matrix[] unmixing() {
        int p = vectors.rows();
        Matrix[] unmixing = new Matrix[vectors.columns() / p];
        Arrays.setAll(unmixing, i -> vectors.block(0, i * p, p, p));
        return unmixing;
    }

    private static Optional<MultisetCca> iterate(Moments moments, Workers workers) {
        Matrix[] roots = new Matrix[moments.views()];
        Arrays.setAll(roots, i -> Eigen.inverseRoot(moments.within(i)));
        BlockDiagonal whitening = new BlockDiagonal(roots);
        int p = moments.components();
        return BlockEigensolver.leading(
                        rows -> whitening.after(moments.after(whitening.after(rows))), roots.length * p, p, workers)
                .map(eigen -> new MultisetCca(eigen.values(), whitening.after(eigen.vectors()), "partial"));
    }
}
