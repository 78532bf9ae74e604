package org.shica.internal.reduction.heldout;

import static org.shica.internal.reduction.heldout.Subsample.FOLDS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The views' rows on a subsample, without their trends, and their products in each fold. A fit without one fold is then
 * a subtraction and a small eigenproblem.
 */
public final class PrincipalFolds implements HeldOut {
    /** Relative to a row's variance. It keeps a view that lacks most of the training time from being inverted. */
    private static final double RIDGE = 0.05;

    private final Subsample subsample;
    private final int rows;
    private final Workers workers;

    /** For each fold: the stacked rows, and their products with one another. */
    private final Matrix[] stacks = new Matrix[FOLDS];

    private final Matrix[] products = new Matrix[FOLDS];

    /** For each fold, the filters of Multiset CCA on the others. */
    private final Matrix[] canonical = new Matrix[FOLDS];

    /** Takes each of the subsample's views, rows × samples. */
    public PrincipalFolds(Subsample subsample, Matrix[] views, Workers workers) {
        this.subsample = subsample;
        this.workers = workers;
        rows = views[0].rows();
        Matrix[][] parts = subsample.byFold(views, workers);
        workers.forEach("", FOLDS, (fold, slot) -> {
            stacks[fold] = Matrix.stacked(parts[fold]);
            products[fold] = stacks[fold].timesTransposed(stacks[fold]);
        });
        workers.forEach(
                "",
                FOLDS,
                (fold, slot) ->
                        canonical[fold] = solve(sumWithout(products, fold)).vectors());
    }

    @Override
    public double[] eigenvalues() {
        return solve(sumWithout(products, -1)).values();
    }

    @Override
    public Matrix[][] byRank() {
        return components(canonical);
    }

    /** For each fold the sources are regressed on the components in the other folds, which gives each view's filters. */
    @Override
    public Matrix[][] onto(Matrix[] unmixing, Matrix sources) {
        Matrix target = subsample.detrended(sources, new BitSet());
        Matrix[] crosses = new Matrix[FOLDS];
        Arrays.setAll(crosses, fold -> stacks[fold].timesTransposed(subsample.inFold(target, fold)));

        Matrix[] filters = new Matrix[FOLDS];
        Arrays.setAll(filters, fold -> {
            Matrix white = Eigen.inverseRoot(canonical[fold].congruent(sumWithout(products, fold)))
                    .times(canonical[fold]);
            return white.times(sumWithout(crosses, fold)).transposed().times(white);
        });
        return components(filters);
    }

    private Matrix[][] components(Matrix[] filters) {
        Matrix[][] components = new Matrix[FOLDS][subsample.views().length];
        workers.forEach(
                "",
                FOLDS,
                (fold, slot) -> Arrays.setAll(
                        components[fold],
                        i -> filters[fold]
                                .block(0, i * rows, filters[fold].rows(), rows)
                                .times(stacks[fold].block(i * rows, 0, rows, stacks[fold].columns()))));
        return components;
    }

    /** Only the leading pairs are wanted, and among weak components an iteration would be slow to settle them. */
    private Eigen solve(Matrix sums) {
        Matrix[] roots = new Matrix[sums.rows() / rows];
        Matrix ridged = sums.copy();
        for (int i = 0; i < roots.length; i++) {
            double size = Vectors.sum(sums.block(i * rows, i * rows, rows, rows).diagonal()) / rows;
            for (int r = i * rows; r < (i + 1) * rows; r++) {
                ridged.add(r, r, size > 0 ? RIDGE * size : 1);
            }
            roots[i] = Eigen.inverseRoot(ridged.block(i * rows, i * rows, rows, rows));
        }
        BlockDiagonal whitening = new BlockDiagonal(roots);
        Eigen leading = Eigen.leading(whitening.congruent(ridged), rows);
        return new Eigen(leading.values(), whitening.after(leading.vectors()));
    }

    private static Matrix sumWithout(Matrix[] terms, int left) {
        Matrix sum = new Matrix(terms[0].rows(), terms[0].columns());
        IntStream.range(0, terms.length)
                .filter(fold -> fold != left)
                .forEach(fold -> Vectors.addScaled(sum.data(), 1, terms[fold].data()));
        return sum;
    }
}
