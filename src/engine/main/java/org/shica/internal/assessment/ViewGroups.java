package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.reduction.heldout.Subsample;

/**
 * Looks for two groups of views that each agree within themselves, and much less with one another, as when some
 * subjects saw the clips in another order. It needs no fit: two views are alike as far as their cross-covariance in one
 * fold repeats in the others.
 */
final class ViewGroups {
    /** Where all views share one thing, the likeness between any two groups is at least that within the weaker. */
    private static final double MAX_BETWEEN = 0.4;

    /** The largest eigenvalue of m × m noise is near 2σ√m. The second of the likenesses must pass it by this factor. */
    private static final double MARGIN = 1.5;

    private ViewGroups() {}

    /** Takes the products of the stacked rows in four folds, and returns the members of one group. */
    static Optional<BitSet> find(Matrix[] products, Subsample part) {
        int m = part.views().length;
        int rows = products[0].rows() / m;
        if (m < 4) {
            return Optional.empty();
        }
        Matrix likeness = new Matrix(m, m);
        double noise = measure(products, rows, part, likeness);
        Eigen leading = Eigen.leading(likeness, 2);
        if (!(leading.values()[1] > MARGIN * 2 * noise * Math.sqrt(m))) {
            return Optional.empty();
        }
        BitSet first = split(leading);
        BitSet second = (BitSet) first.clone();
        second.flip(0, m);
        double within = Math.min(mean(likeness, first, first), mean(likeness, second, second));
        return within > 2 * noise && mean(likeness, first, second) < MAX_BETWEEN * within
                ? Optional.of(first)
                : Optional.empty();
    }

    /**
     * Fills in the likenesses, and returns their deviation by chance, from differences of folds in which they cancel. On
     * the samples that two views do not have in common, they are taken to be as alike as the average pair.
     */
    private static double measure(Matrix[] products, int rows, Subsample part, Matrix likeness) {
        int m = likeness.rows();
        double[] sizes = new double[m];
        Arrays.setAll(
                sizes,
                i -> Arrays.stream(products)
                                .mapToDouble(fold -> Vectors.sum(fold.block(i * rows, i * rows, rows, rows)
                                        .diagonal()))
                                .sum()
                        / Math.max(1, part.length() - part.missing()[i].cardinality()));
        Matrix seen = new Matrix(m, m);
        double squares = 0;
        double contrasted = 0;
        for (int i = 0; i < m; i++) {
            for (int l = 0; l < i; l++) {
                double[][] cross = new double[products.length][];
                for (int fold = 0; fold < cross.length; fold++) {
                    cross[fold] =
                            products[fold].block(i * rows, l * rows, rows, rows).data();
                }
                Matrix folds = Matrix.of(cross);
                Matrix dots = folds.timesTransposed(folds).scaled(1 / Math.max(sizes[i] * sizes[l], Double.MIN_NORMAL));
                Matrix counts = common(part, part.missing()[i], part.missing()[l]);
                likeness.set(i, l, acrossFolds(dots));
                seen.set(i, l, acrossFolds(counts));
                squares += Math.pow(dots.get(0, 2) - dots.get(0, 3) - dots.get(1, 2) + dots.get(1, 3), 2);
                contrasted += Vectors.sum(counts.block(0, 2, 2, 2).data());
            }
        }
        double whole = acrossFolds(common(part, new BitSet(), new BitSet()));
        double exposure = Vectors.sum(seen.data());
        double usual = exposure > 0 ? Vectors.sum(likeness.data()) / exposure : 0;
        for (int i = 0; i < m; i++) {
            for (int l = 0; l < i; l++) {
                likeness.add(i, l, usual * (whole - seen.get(i, l)));
                likeness.set(l, i, likeness.get(i, l));
            }
        }
        // A likeness is a sum of six products, and that difference one of four. Each varies as its pairs of samples do.
        return Math.sqrt(exposure / contrasted * squares / (m * (m - 1) / 2.0));
    }

    /** Returns, for each two folds, the product of the numbers of samples that lie in neither of these gaps. */
    private static Matrix common(Subsample part, BitSet gaps, BitSet others) {
        BitSet either = (BitSet) gaps.clone();
        either.or(others);
        Matrix counts = Matrix.of(Subsample.FOLDS, 1, (fold, column) -> {
            int from = part.foldStart(fold);
            int to = part.foldStart(fold + 1);
            return to - from - either.get(from, to).cardinality();
        });
        return counts.timesTransposed(counts);
    }

    private static double acrossFolds(Matrix symmetric) {
        return (Vectors.sum(symmetric.data()) - Vectors.sum(symmetric.diagonal())) / 2;
    }

    /** In the plane of the two leading eigenvectors, groups that share nothing lie at right angles. */
    private static BitSet split(Eigen leading) {
        Matrix places = leading.vectors()
                .scaledRows(Vectors.map(leading.values(), Math::sqrt))
                .transposed();
        Matrix dots = places.timesTransposed(places);
        List<Integer> views = IntStream.range(0, dots.rows()).boxed().toList();
        int one = Collections.max(views, Comparator.comparingDouble(i -> dots.get(i, i)));
        int other = Collections.max(
                views,
                Comparator.comparingDouble(
                        i -> dots.get(i, i) - dots.get(i, one) * Math.abs(dots.get(i, one)) / dots.get(one, one)));
        BitSet group = new BitSet();
        views.forEach(i -> group.set(
                i,
                dots.get(i, one) / Math.sqrt(dots.get(one, one))
                        >= dots.get(i, other) / Math.sqrt(dots.get(other, other))));
        return group;
    }

    /** Returns NaN if there is no pair. */
    private static double mean(Matrix likeness, BitSet some, BitSet others) {
        return some.stream()
                .boxed()
                .flatMapToDouble(i -> others.stream().filter(l -> l != i).mapToDouble(l -> likeness.get(i, l)))
                .average()
                .orElse(Double.NaN);
    }
}
