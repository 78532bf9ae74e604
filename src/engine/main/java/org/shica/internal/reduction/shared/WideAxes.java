package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Wide views on the axes of one {@link AxisSweep}, made orthonormal. The common axes tend to the leading principal axes
 * of the views' pooled covariance, and a view's own to its leading axes outside those. Each view has time courses of its
 * own, so how the views line up in time plays no part.
 *
 * @param whitening W, such that the columns of Q Wᵀ are orthonormal, or 0 where they hold nothing but rounding
 * @param variances all views' sum of squares on each common axis, largest first
 */
record WideAxes(Matrix whitening, double[] variances, List<Projected> views) {
    /** A variance this far below the largest is lost in single precision. */
    private static final double RESOLUTION = 1e-6;

    /**
     * A view X on a few axes.
     *
     * @param common Z = W Qᵀ X; a row of zeros if there are no common axes
     * @param own the rows on its own axes
     * @param courses R, such that its own axes are (X − Q Wᵀ Z) Rᵀ
     */
    record Projected(Matrix common, Matrix own, Matrix courses) {}

    /**
     * Takes a sweep's time courses and their images.
     *
     * @param common how many of the first are for the common axes
     * @param leading how many common axes the own ones are to lie outside of; the rest are spare
     */
    static WideAxes of(List<Matrix> courses, List<Matrix> images, int common, int leading) {
        int order = Math.max(1, common);
        Matrix gram = new Matrix(order, order);
        Matrix squares = new Matrix(order, order);
        for (int i = 0; common > 0 && i < courses.size(); i++) {
            Matrix image = top(images.get(i), common);
            gram = gram.plus(1, top(courses.get(i), common).timesTransposed(image));
            squares = squares.plus(1, image.timesTransposed(image));
        }
        Matrix unordered = whitening(gram, 0);
        Eigen principal = Eigen.of(unordered.congruent(squares));
        double floor = RESOLUTION * principal.values()[0];
        Matrix unsigned = principal
                .vectors()
                .scaledRows(Vectors.map(principal.values(), value -> value > floor ? 1 : 0))
                .times(unordered);
        Matrix whitening = signed(unsigned, top(images.get(0), order));
        return new WideAxes(
                whitening,
                principal.values(),
                IntStream.range(0, courses.size())
                        .mapToObj(i -> project(courses.get(i), images.get(i), common, leading, whitening))
                        .toList());
    }

    /** The own axes never exist on the channels without the common ones: their image is R (Xᵀ X − Zᵀ Z). */
    private static Projected project(Matrix courses, Matrix images, int common, int leading, Matrix whitening) {
        Matrix tied = whitening.times(top(images, whitening.rows()));
        Matrix taken = top(tied, Math.max(1, leading));
        Matrix own = courses.block(common, 0, courses.rows() - common, courses.columns());
        Matrix image = images.block(common, 0, own.rows(), own.columns())
                .plus(-1, own.timesTransposed(taken).times(taken));
        double largest = IntStream.range(0, tied.rows())
                .mapToObj(tied::row)
                .mapToDouble(row -> Vectors.dot(row, row))
                .max()
                .orElseThrow();
        Matrix axes = signed(whitening(own.timesTransposed(image), largest), image);
        return new Projected(tied, axes.times(image), axes.times(own));
    }

    /** Gives each axis the sign that makes its image's cubes add up to more than 0, since rounding decides an eigenvector's. */
    private static Matrix signed(Matrix axes, Matrix image) {
        return axes.scaledRows(Arrays.stream(axes.times(image).toArrays())
                .mapToDouble(Vectors::skewSign)
                .toArray());
    }

    /** Returns a view's leading time courses for the next sweep. Where an axis was lost, they are random again. */
    Matrix nextCourses(int index, int common, int own, SplittableRandom random) {
        Projected view = views.get(index);
        Matrix tied = view.common.scaledRows(Vectors.map(variances, value -> value > 0 ? 1 / Math.sqrt(value) : 0));
        Matrix axes = top(whitening(view.own.timesTransposed(view.own), 0), own);
        return Matrix.stacked(
                refilled(top(tied, common), views.size(), random), refilled(axes.times(view.own), 1, random));
    }

    /** Returns the time courses of the first sweep, for a view among {@code views}. */
    static Matrix firstCourses(int common, int own, int samples, int views, SplittableRandom random) {
        return Matrix.stacked(
                refilled(new Matrix(common, samples), views, random), refilled(new Matrix(own, samples), 1, random));
    }

    /** Fills the rows of zeros at random, so that each has about unit length over so many views. */
    private static Matrix refilled(Matrix rows, int views, SplittableRandom random) {
        double bound = Math.sqrt(3.0 / views / rows.columns());
        for (int r = 0; r < rows.rows(); r++) {
            if (Vectors.maxAbs(rows.row(r)) == 0) {
                for (int t = 0; t < rows.columns(); t++) {
                    rows.set(r, t, random.nextDouble(-bound, bound));
                }
            }
        }
        return rows;
    }

    /** Returns the combinations that are orthonormal under a Gram matrix, and zeros for those lost beside {@code rival}. */
    private static Matrix whitening(Matrix gram, double rival) {
        Eigen eigen = Eigen.of(gram.plus(1, gram.transposed()).scaled(0.5));
        double floor = RESOLUTION * Math.max(eigen.values()[0], rival);
        return eigen.vectors()
                .scaledRows(Vectors.map(eigen.values(), value -> value > floor ? 1 / Math.sqrt(value) : 0));
    }

    static Matrix top(Matrix matrix, int rows) {
        return matrix.block(0, 0, rows, matrix.columns());
    }
}
