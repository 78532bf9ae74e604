package org.shica.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.ViewReduction;

/**
 * An earlier model's components, carried to the whitened views of this fit.
 *
 * @param loadings of every view, new ones too
 * @param priors the earlier densities; none if it assumed none
 * @param holds whether the views still agree on those components, so that a search may start there
 */
public record WarmStart(Loadings loadings, List<Prior> priors, boolean holds) {
    /** The right filters give all of the agreement that the earlier model expects, and another subject's none. */
    private static final double MIN_AGREEMENT = 0.5;

    /** A search cannot leave a start with almost no noise, so a view gets this share of the others' uncertainty at least. */
    private static final double MIN_NOISE_SHARE = 1e-3;

    /** A view's components are uncorrelated but for chance. Rows that span a smaller volume than this are not to be inverted. */
    private static final double MIN_LOG_VOLUME_PER_ROW = -0.1;

    /** One view of the earlier model, on its channels: p × channels, channels × p, and one for each component. */
    public record View(Matrix unmixing, Matrix mixing, double[] noiseVariance) {}

    /**
     * Keeps the views whose earlier filters still agree with the others', and fits the rest to those.
     *
     * @param earlier for each view of this fit, unless it is new
     */
    public static WarmStart of(
            List<Optional<View>> earlier, List<Prior> priors, List<ViewReduction> views, Moments moments) {
        int m = views.size();
        int p = moments.components();
        Matrix[] unmixing = new Matrix[m];
        Matrix angles = new Matrix(m, p);
        for (int i = 0; i < m; i++) {
            unmixing[i] = Matrix.identity(p);
            if (earlier.get(i).isPresent()) {
                View view = earlier.get(i).get();
                double[] noise = view.noiseVariance;
                unmixing[i] = onWhitened(view, views.get(i));
                angles.setBlock(i, 0, Matrix.of(Vectors.map(noise, level -> Loadings.asinh(1 / Math.sqrt(level)))));
            }
        }
        Loadings known = new Loadings(unmixing.clone(), angles.copy());
        Matrix evidence = Likelihood.evidenceOperator(known);
        Matrix cross = moments.after(evidence);
        double[] variances = cross.timesTransposed(evidence).diagonal();
        int kept = 0;
        for (int i = 0; i < m; i++) {
            Matrix others = cross.block(0, i * p, p, p)
                    .plus(-1, evidence.block(0, i * p, p, p).times(moments.within(i)));
            if (agrees(known, i, others)) {
                kept++;
            } else {
                unmixing[i] = fitted(known, i, others, variances, angles);
            }
        }
        boolean holds = kept >= 2
                && 2L * kept > earlier.stream().flatMap(Optional::stream).count();
        Matrix mobile = Matrix.of(
                m,
                p,
                (i, a) -> Loadings.clamp(
                        angles.get(i, a),
                        Math.min(
                                Loadings.MAX_ANGLE,
                                Loadings.asinh(Math.sqrt((1 + othersPrecision(known, i, a)) / MIN_NOISE_SHARE)))));
        return new WarmStart(holds ? new Loadings(unmixing, mobile) : known, priors, holds);
    }

    /**
     * Returns the earlier model's first k components on the outputs that were counted as shared, if they span those.
     *
     * @param frames for each view k × p, from its whitened rows to those outputs
     */
    Optional<Loadings> on(List<Matrix> frames) {
        int k = frames.get(0).rows();
        Matrix[] rows = new Matrix[frames.size()];
        Arrays.setAll(
                rows,
                i -> loadings.unmixing(i)
                        .block(0, 0, k, loadings.components())
                        .timesTransposed(frames.get(i))
                        .times(frames.get(i).timesTransposed(frames.get(i)).inverse()));
        Loadings part = new Loadings(rows, loadings.angles().block(0, 0, rows.length, k));
        Matrix own = IntStream.range(0, rows.length)
                .mapToObj(i -> rows[i].congruent(frames.get(i).timesTransposed(frames.get(i))))
                .reduce((sum, next) -> sum.plus(1, next))
                .orElseThrow();
        return Optional.of(part).filter(unused -> Eigen.of(own).values()[k - 1] > MIN_AGREEMENT * rows.length);
    }

    /** Returns p × p: the correlation of each earlier source, in a row, with each of an estimate. */
    public Matrix correlations(Estimate estimate, Moments moments) {
        return moments.correlations(Likelihood.evidenceOperator(loadings), Matrix.sideBySide(estimate.weighted()));
    }

    /**
     * Returns rows of about unit variance. The filters of a shared reduction differ from fit to fit where the channels
     * hardly vary, so there the maps say more than the earlier filters.
     */
    private static Matrix onWhitened(View earlier, ViewReduction view) {
        Matrix rows = view.ofWhitened(earlier.unmixing)
                .map(same -> same.scaledRows(Vectors.map(earlier.noiseVariance, level -> 1 / Math.sqrt(1 + level))))
                .orElse(null);
        return rows != null && invertible(rows)
                ? rows
                : nearest(view.projection().times(earlier.mixing).transposed());
    }

    /**
     * Returns the rows of a view that is regressed on the others' evidence T = Q s + √Q N(0, 1), and writes its angles.
     *
     * @param others the covariance of T with the view's whitened rows
     * @param variances of T
     */
    private static Matrix fitted(Loadings known, int view, Matrix others, double[] variances, Matrix angles) {
        Matrix maps = unitRows(others);
        Matrix rows = invertible(maps) ? unitRows(maps.inverse().transposed()) : nearest(others);
        double[] seen = others.timesTransposed(rows).diagonal();
        double[] scales = new double[seen.length];
        for (int a = 0; a < seen.length; a++) {
            double precision = othersPrecision(known, view, a);
            double signal = Math.max(variances[a] - precision, precision * precision / 2) + Double.MIN_NORMAL;
            double loading = seen[a] * precision / signal;
            double noise = Math.max(MIN_NOISE_SHARE, 1 - seen[a] * seen[a] / signal);
            angles.set(view, a, Loadings.asinh(loading / Math.sqrt(noise)));
            scales[a] = 1 / Math.sqrt(loading * loading + noise);
        }
        return rows.scaledRows(scales);
    }

    /** Returns the orthogonal matrix that is nearest to some rows, each counting alike, even if they are dependent. */
    private static Matrix nearest(Matrix rows) {
        return Eigen.orthonormalRows(Eigen.orthonormalRows(unitRows(rows).plus(1e-4, Matrix.identity(rows.rows()))));
    }

    private static Matrix unitRows(Matrix rows) {
        return rows.scaledRows(
                Vectors.map(rows.timesTransposed(rows).diagonal(), square -> square > 0 ? 1 / Math.sqrt(square) : 0));
    }

    private static boolean invertible(Matrix unitRows) {
        return unitRows.logAbsDeterminant() > MIN_LOG_VOLUME_PER_ROW * unitRows.rows();
    }

    /** Takes the covariance of the other views' evidence with a view's rows. */
    private static boolean agrees(Loadings known, int view, Matrix others) {
        double[] seen = others.timesTransposed(known.unmixing(view)).diagonal();
        double found = 0;
        double expected = 0;
        for (int a = 0; a < seen.length; a++) {
            double loading = Math.tanh(known.angles().get(view, a));
            double precision = othersPrecision(known, view, a);
            found += loading * seen[a] / (1 + precision);
            expected += loading * loading * precision / (1 + precision);
        }
        return found > MIN_AGREEMENT * expected;
    }

    private static double othersPrecision(Loadings known, int view, int component) {
        double[] loadings = known.sinh().column(component);
        loadings[view] = 0;
        return Vectors.dot(loadings, loadings);
    }
}
