package org.shica.internal.assessment;

import static org.shica.internal.assessment.Subsample.FOLDS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.HeldOutAgreement.Pairing;

/**
 * The views' rows on a subsample, without their trends, and their products in each fold. A fit without one fold is then
 * a subtraction and a small eigenproblem.
 */
public final class FoldedRows {
    /** Relative to a row's variance. It keeps a view that lacks most of the training time from being inverted. */
    private static final double RIDGE = 0.05;

    private final Subsample subsample;
    private final int rows;
    private final Workers workers;

    /** For each fold: the stacked rows, and their products with one another. */
    private final Matrix[] stacks = new Matrix[FOLDS];

    private final Matrix[] products = new Matrix[FOLDS];

    /** Takes each of the subsample's views, rows × samples. */
    public FoldedRows(Subsample subsample, Matrix[] views, Workers workers) {
        this.subsample = subsample;
        this.workers = workers;
        rows = views[0].rows();
        Arrays.setAll(
                stacks,
                fold -> new Matrix(views.length * rows, subsample.foldStart(fold + 1) - subsample.foldStart(fold)));
        workers.forEach("", views.length, (i, slot) -> {
            Matrix rest = subsample.detrended(views[i], subsample.missing()[i]);
            for (int fold = 0; fold < FOLDS; fold++) {
                stacks[fold].setBlock(i * rows, 0, subsample.inFold(rest, fold));
            }
        });
        workers.forEach("", FOLDS, (fold, slot) -> products[fold] = stacks[fold].timesTransposed(stacks[fold]));
    }

    /** Returns the leading eigenvalues of Multiset CCA on all the folds. */
    public double[] eigenvalues() {
        return solve(sumWithout(products, -1)).values();
    }

    /** Tests the components of Multiset CCA, which each fold takes from the other folds, and pairs by their rank. */
    public HeldOutAgreement testByRank(long seed) {
        return test(trained(), Pairing.BY_RANK, seed);
    }

    /**
     * Tests some sources, p × samples. For each fold they are regressed on the components of Multiset CCA in the other
     * folds, which gives each view's filters. Those few weights do come from a fit that has seen the fold, and can favour
     * a chance agreement. So no more of the sources pass than components do {@linkplain #testByRank by rank}.
     */
    public HeldOutAgreement test(Matrix sources, long seed) {
        Matrix target = subsample.detrended(sources, new BitSet());
        Matrix[] crosses = new Matrix[FOLDS];
        Arrays.setAll(crosses, fold -> stacks[fold].timesTransposed(subsample.inFold(target, fold)));
        Matrix[] canonical = trained();
        Matrix[] filters = new Matrix[FOLDS];
        Arrays.setAll(filters, fold -> {
            Matrix white = Eigen.inverseRoot(canonical[fold].congruent(sumWithout(products, fold)))
                    .times(canonical[fold]);
            return white.times(sumWithout(crosses, fold)).transposed().times(white);
        });
        return test(filters, Pairing.MAPPED, seed).limitedBy(test(canonical, Pairing.BY_RANK, seed));
    }

    /** Returns two groups of the subsample's views that agree within themselves and not with each other, if there are. */
    public Optional<BitSet> groups() {
        return ViewGroups.find(products, rows);
    }

    private Matrix[] trained() {
        Matrix[] filters = new Matrix[FOLDS];
        workers.forEach(
                "",
                FOLDS,
                (fold, slot) ->
                        filters[fold] = solve(sumWithout(products, fold)).vectors());
        return filters;
    }

    private HeldOutAgreement test(Matrix[] filters, Pairing pairing, long seed) {
        Matrix[][] components = new Matrix[FOLDS][subsample.views().length];
        workers.forEach(
                "",
                FOLDS,
                (fold, slot) -> Arrays.setAll(
                        components[fold],
                        i -> filters[fold]
                                .block(0, i * rows, filters[fold].rows(), rows)
                                .times(stacks[fold].block(i * rows, 0, rows, stacks[fold].columns()))));
        return HeldOutAgreement.of(components, pairing, subsample, seed, workers);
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
