package org.shica.internal.trust;

import static org.shica.internal.kernel.Kernels.TILE;

import java.util.BitSet;
import java.util.List;
import org.shica.internal.data.Presence;
import org.shica.internal.kernel.KernelScratch;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.kernel.PosteriorTerms;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.Response;

/**
 * Measures, in one pass, what each component's non-Gaussianity does to hold it in place.
 *
 * <p>With ȳ = T/Q the views' weighted mean, v = 1/Q its noise and φ its negative log density, the score is
 * φ′ = T − Q E[s|x], and φ″ = Q − Q² Var[s|x]. Nothing here assumes that the prior is the true density.
 */
final class ScoreResponse implements Response {
    private static final long serialVersionUID = 1L;

    /** Below this precision the views at hand do not see the component. */
    private static final double LEAST_PRECISION = 1e-9;

    /**
     * The sums of φ″, φ″ v, φ′ ȳ, φ′², φ′² v, w (ȳ² − v) and w, where w is less for noisier samples; and over
     * neighbouring samples, those of the product of their T and of the mean of their T².
     */
    private static final int SUMS = 9;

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
     * @param persistence the correlation of each sample with the next
     */
    record Shape(double curvature, double spread, double variance, double persistence) {
        static final Shape GAUSSIAN = new Shape(0, 0, 1, 0);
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
                mean[at + 8] > 0 ? mean[at + 7] / mean[at + 8] : 0);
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
                if (precisions[pattern][a] > LEAST_PRECISION) {
                    int start = a * TILE + from;
                    double[] posterior = new double[Kernels.POSTERIOR_SUMS];
                    System.arraycopy(rows, start, evidence, 0, length);
                    terms[pattern][a].apply(kernels, rows, start, start + length, scratch, posterior, 0);
                    double squares = Vectors.dot(evidence, 0, evidence, 0, length);
                    double withMean = Vectors.dot(evidence, 0, rows, start, length);
                    add(precisions[pattern][a], length, squares, withMean, posterior, sums, at + a * SUMS);
                    double ends = evidence[0] * evidence[0] + evidence[length - 1] * evidence[length - 1];
                    sums[at + a * SUMS + 7] += Vectors.dot(evidence, 0, evidence, 1, length - 1);
                    sums[at + a * SUMS + 8] += squares - ends / 2;
                }
            }
            from += length;
        }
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
