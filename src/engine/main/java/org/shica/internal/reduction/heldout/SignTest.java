package org.shica.internal.reduction.heldout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The test across subjects. If nothing is locked to the stimulus, a subject's recording is as likely as its negative. So
 * the views' agreement along the best direction is set against what random signs of the views give. That direction is
 * then taken out, and the next is tested. It sees a response however brief, but needs channels that correspond.
 *
 * @param pValues of each dimension up to the first that fails, and never falling
 * @param courses the views' mean along each of those, dimensions × samples
 */
public record SignTest(double[] pValues, Matrix courses) {
    /** With fewer views, no p-value can reach half the level: m views have 2^(m − 1) patterns of signs. */
    public static final int MIN_VIEWS = 7;

    /** The views are tested on this many of their leading axes. */
    public static final int AXES = 16;

    /** Axes are whitened in part, in space and in time, so that neither the loudest noise nor the faintest decides. */
    private static final double SPATIAL_RIDGE = 0.3;

    private static final double TEMPORAL_RIDGE = 0.1;
    private static final int DRAWS = 999;

    /** Once so many draws reach the observed value, the p-value is large and known well enough (Besag and Clifford). */
    private static final int ENOUGH = 50;

    /**
     * Tests up to so many dimensions.
     *
     * @param views each channels × samples, centred and at a mean variance of 1
     */
    public static SignTest of(List<Matrix> views, int most, double level, long seed) {
        Matrix[] white = inSpace(views);
        int axes = white[0].rows();
        Matrix draws = signs(white.length, seed).times(pairs(white));
        Matrix left = Matrix.identity(axes);
        List<Matrix> directions = new ArrayList<>();
        double[] pValues = new double[Math.min(most, axes)];
        for (double p = 0; p <= level && directions.size() < pValues.length; ) {
            Eigen observed = Eigen.of(left.congruent(new Matrix(axes, axes, draws.row(0))));
            p = Math.max(p, pValue(draws, left, observed.values()[0]));
            pValues[directions.size()] = p;
            Matrix turned = observed.vectors().times(left);
            directions.add(turned.selectRows(0));
            left = turned.block(1, 0, turned.rows() - 1, axes);
        }
        Matrix sum = Arrays.stream(white).reduce((all, own) -> all.plus(1, own)).orElseThrow();
        return new SignTest(
                Arrays.copyOf(pValues, directions.size()),
                Matrix.stacked(directions.toArray(Matrix[]::new)).times(sum));
    }

    /** Returns for each of some time courses the share of its variance that so many of the dimensions explain. */
    public double[] explained(Matrix others, int dimensions) {
        Matrix along =
                others.timesTransposed(Eigen.orthonormalRows(courses.block(0, 0, dimensions, courses.columns())));
        return IntStream.range(0, others.rows())
                .mapToDouble(a -> Vectors.dot(along.row(a), along.row(a))
                        / Math.max(Double.MIN_NORMAL, Vectors.dot(others.row(a), others.row(a))))
                .toArray();
    }

    /** Returns the views on the leading axes of their pooled covariance. No view's sign changes those. */
    private static Matrix[] inSpace(List<Matrix> views) {
        Matrix pooled = views.stream()
                .map(view -> view.timesTransposed(view))
                .reduce((all, own) -> all.plus(1, own))
                .orElseThrow();
        Eigen eigen = Eigen.leading(
                pooled.scaled(1.0 / views.size() / views.get(0).columns()), Math.min(AXES, pooled.rows()));
        Matrix whitening = eigen.vectors()
                .scaledRows(Vectors.map(
                        eigen.values(), variance -> 1 / Math.sqrt((1 - SPATIAL_RIDGE) * variance + SPATIAL_RIDGE)));
        return views.stream().map(whitening::times).toArray(Matrix[]::new);
    }

    /** Returns Z_i Z_lᵀ + Z_l Z_iᵀ in a row for each pair, where Z is whitened in time along the singular vectors of all views. */
    private static Matrix pairs(Matrix[] views) {
        Matrix stacked = Matrix.stacked(views);
        Eigen eigen = Eigen.of(stacked.timesTransposed(stacked));
        Matrix products = eigen.map(square -> square / (square + TEMPORAL_RIDGE * eigen.values()[0]));
        int axes = views[0].rows();
        Matrix pairs = new Matrix(views.length * (views.length - 1) / 2, axes * axes);
        for (int i = 0, pair = 0; i < views.length; i++) {
            for (int l = 0; l < i; l++) {
                Matrix block = products.block(i * axes, l * axes, axes, axes);
                pairs.setBlock(
                        pair++, 0, Matrix.of(block.plus(1, block.transposed()).data()));
            }
        }
        return pairs;
    }

    /** Returns each pair's product of signs, in a row for each draw. The first has none flipped. Few views get every pattern. */
    private static Matrix signs(int views, long seed) {
        boolean all = Math.pow(2, views - 1) <= DRAWS + 1;
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<Integer> patterns = new ArrayList<>(
                IntStream.range(1, all ? 1 << (views - 1) : DRAWS + 1).boxed().toList());
        Collections.shuffle(patterns, random);
        Matrix products = new Matrix(patterns.size() + 1, views * (views - 1) / 2);
        for (int draw = 0; draw < products.rows(); draw++) {
            boolean[] flipped = new boolean[views];
            for (int i = 0, pair = 0; i < views; i++) {
                flipped[i] = draw > 0 && (all ? (patterns.get(draw - 1) >> i & 1) == 1 : random.nextBoolean());
                for (int l = 0; l < i; l++) {
                    products.set(draw, pair++, flipped[i] == flipped[l] ? 1 : -1);
                }
            }
        }
        return products;
    }

    /** Takes orthonormal rows for the directions that are left. */
    private static double pValue(Matrix draws, Matrix left, double observed) {
        int reached = 1;
        int draw = 1;
        for (; draw < draws.rows() && reached < ENOUGH; draw++) {
            Matrix chance = left.congruent(new Matrix(left.columns(), left.columns(), draws.row(draw)));
            // The norm bounds the largest eigenvalue, and costs far less.
            boolean below = observed > 0 && Vectors.dot(chance.data(), chance.data()) < observed * observed;
            reached += below || Eigen.leading(chance, 1).values()[0] < observed ? 0 : 1;
        }
        return (double) reached / draw;
    }
}
