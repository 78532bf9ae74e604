package org.shica.internal.assessment;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.Response;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * Measures, in one pass, what each component's non-Gaussianity does to hold it in place.
 *
 * <p>With ȳ = T/Q the views' weighted mean, v = 1/Q its noise and φ its negative log density, the score is
 * φ′ = T − Q E[s|x], and φ″ = Q − Q² Var[s|x]. Nothing here assumes that the prior is the true density.
 */
final class ScoreResponse implements Response {
    private static final long serialVersionUID = 1L;

    /** Below this precision the views at hand do not see the component. */
    private static final double MIN_PRECISION = 1e-9;

    /**
     * The sums of φ″, φ″ v, φ′ ȳ, φ′², φ′² v, w (ȳ² − v) and w, where w is less for noisier samples. Then two
     * for the persistence of T, and two for that of the noise.
     */
    private static final int SUMS = 11;

    private static final int OF_EVIDENCE = 7;
    private static final int OF_NOISE = 9;

    private final Presence presence;

    /** For each pattern of missing views and each component. */
    private final double[][] precisions;

    private final PosteriorTerms[][] terms;

    /**
     * One component's part in the rotation of a pair. Both parts are 0 for Gaussian data under a Gaussian prior.
     *
     * @param curvature of the loss: E φ″ E ȳ² − E φ′ȳ, which is 0 for Gaussian data under any prior
     * @param spread the variance of the gradient: E φ′² E ȳ² − (E φ′ȳ)²
     * @param variance of the source, which is 1 only if the prior fits
     * @param persistence the correlation of each sample of ȳ with the next
     * @param noisePersistence the same for the views' noise
     */
    record Shape(double curvature, double spread, double variance, double persistence, double noisePersistence) {
        static final Shape GAUSSIAN = new Shape(0, 0, 1, 0, 0);
    }

    ScoreResponse(List<Prior> priors, Matrix precision, Presence presence) {
        this.presence = presence;
        precisions = new double[presence.patterns()][priors.size()];
        terms = new PosteriorTerms[presence.patterns()][priors.size()];
        for (int pattern = 0; pattern < terms.length; pattern++) {
            BitSet absent = presence.absent(pattern);
            for (int a = 0; a < priors.size(); a++) {
                for (int i = absent.nextClearBit(0); i < precision.rows(); i = absent.nextClearBit(i + 1)) {
                    precisions[pattern][a] += precision.get(i, a);
                }
                terms[pattern][a] = new PosteriorTerms(priors.get(a), precisions[pattern][a]);
            }
        }
    }

    /**
     * Returns the operator of the pass, 2p × mp: each component's evidence, and below those a contrast of its views in
     * which the source cancels.
     */
    static Matrix operator(Loadings loadings) {
        int p = loadings.components();
        Matrix operator = new Matrix(2 * p, loadings.views() * p);
        operator.setBlock(0, 0, Likelihood.evidenceOperator(loadings));
        for (int a = 0; a < p; a++) {
            double[] loading = loadings.sinh().column(a);
            double[] contrast = new double[loading.length];
            Arrays.setAll(contrast, i -> i % 2 == 0 ? 1 : -1);
            Vectors.addScaled(contrast, -Vectors.dot(contrast, loading) / Vectors.dot(loading, loading), loading);
            for (int i = 0; i < contrast.length; i++) {
                double weight = contrast[i] * loadings.cosh().get(i, a);
                operator.setBlock(
                        p + a, i * p, loadings.unmixing(i).selectRows(a).scaled(weight));
            }
        }
        return operator;
    }

    Shape shape(PassMeans means, int component) {
        double[] mean = means.statistics();
        int at = component * SUMS;
        double variance = mean[at + 5] / mean[at + 6];
        if (!(variance > 0)) {
            return Shape.GAUSSIAN;
        }
        double slope = mean[at + 2];
        return new Shape(
                variance * mean[at] + mean[at + 1] - slope,
                Math.max(0, variance * mean[at + 3] + mean[at + 4] - slope * slope),
                variance,
                persistence(mean, at + OF_EVIDENCE),
                persistence(mean, at + OF_NOISE));
    }

    @Override
    public int sums() {
        return SUMS * terms[0].length;
    }

    @Override
    public void apply(
            Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at) {
        double[] evidence = new double[count];
        for (int stretch = presence.stretchAt(first), from = 0; from < count; stretch++) {
            int length = (int) Math.min(count, presence.end(stretch) - first) - from;
            int pattern = presence.pattern(stretch);
            for (int a = 0; a < terms[pattern].length; a++) {
                if (precisions[pattern][a] > MIN_PRECISION) {
                    int start = a * TILE + from;
                    double[] posterior = new double[Kernels.POSTERIOR_SUMS];
                    System.arraycopy(rows, start, evidence, 0, length);
                    terms[pattern][a].apply(kernels, rows, start, start + length, scratch, posterior, 0);
                    double squares = Vectors.dot(evidence, 0, evidence, 0, length);
                    double withMean = Vectors.dot(evidence, 0, rows, start, length);
                    add(precisions[pattern][a], length, squares, withMean, posterior, sums, at + a * SUMS);
                    addNeighbours(evidence, 0, length, sums, at + a * SUMS + OF_EVIDENCE);
                    addNeighbours(rows, start + terms[0].length * TILE, length, sums, at + a * SUMS + OF_NOISE);
                }
            }
            from += length;
        }
    }

    /** Adds, over each two neighbouring samples, their product and the mean of their squares. */
    private static void addNeighbours(double[] values, int from, int length, double[] sums, int at) {
        double first = values[from];
        double last = values[from + length - 1];
        sums[at] += Vectors.dot(values, from, values, from + 1, length - 1);
        sums[at + 1] += Vectors.dot(values, from, values, from, length) - (first * first + last * last) / 2;
    }

    private static double persistence(double[] means, int at) {
        return means[at + 1] > 0 ? means[at] / means[at + 1] : 0;
    }

    /** Takes the sums of T² and of T E[s|x], and the kernel's, over samples of one precision q. */
    private static void add(
            double q, int samples, double squares, double withMean, double[] posterior, double[] sums, int at) {
        double bend = samples - q * posterior[Kernels.VARIANCE];
        double squaredScore = squares - 2 * q * withMean + q * q * posterior[Kernels.SQUARED_MEAN];
        double weight = 1 / ((1 + q) * (1 + q));
        sums[at] += q * bend;
        sums[at + 1] += bend;
        sums[at + 2] += squares / q - withMean;
        sums[at + 3] += squaredScore;
        sums[at + 4] += squaredScore / q;
        sums[at + 5] += weight * (squares - samples * q);
        sums[at + 6] += weight * samples * q * q;
    }
}
