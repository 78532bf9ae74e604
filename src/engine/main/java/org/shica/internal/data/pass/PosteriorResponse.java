package org.shica.internal.data.pass;

import static org.shica.internal.arithmetic.kernel.Kernels.POSTERIOR_SUMS;
import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Presence;

/**
 * The E-step: turns each component's evidence into its posterior mean. A missing view reads as 0, so it adds nothing to
 * the evidence, and here it is left out of the precision too.
 *
 * <p>The sums are the kernels' three for each component, and then, if there are gaps, the sum of E[s²|x] over the
 * samples that each view lacks, m × p.
 */
public final class PosteriorResponse implements Response {
    private static final long serialVersionUID = 1L;

    private final List<Prior> priors;
    private final Presence presence;
    private final int views;
    private final int components;

    /** For each pattern of missing views and each component. */
    private final PosteriorTerms[][] terms;

    /** Q for each component and pattern, and last with every view. */
    private final double[][] totals;

    /** Takes each view's precision for each component, 1/Σ, as m × p. */
    public PosteriorResponse(List<Prior> priors, Matrix precision, Presence presence) {
        this.priors = List.copyOf(priors);
        this.presence = presence;
        views = precision.rows();
        components = precision.columns();
        terms = new PosteriorTerms[presence.patterns()][components];
        totals = new double[components][terms.length + 1];
        for (int a = 0; a < components; a++) {
            totals[a][terms.length] = Vectors.sum(precision.column(a));
        }
        for (int pattern = 0; pattern < terms.length; pattern++) {
            BitSet absent = presence.absent(pattern);
            for (int a = 0; a < components; a++) {
                double total = 0;
                for (int i = 0; i < views; i++) {
                    total += absent.get(i) ? 0 : precision.get(i, a);
                }
                totals[a][pattern] = total;
                terms[pattern][a] = new PosteriorTerms(priors.get(a), total);
            }
        }
    }

    private PosteriorResponse(PosteriorResponse whole, PosteriorTerms[] remainders) {
        priors = whole.priors;
        presence = whole.presence;
        views = whole.views;
        components = whole.components;
        totals = whole.totals;
        terms = new PosteriorTerms[][] {remainders};
    }

    /** Returns the response that leaves out each posterior mean's Gaussian part. The data must have no gaps. */
    PosteriorResponse remainder() {
        if (!presence.isComplete()) {
            throw new IllegalStateException("With gaps, the Gaussian part is not one linear map");
        }
        PosteriorTerms[] remainders = new PosteriorTerms[components];
        Arrays.setAll(remainders, a -> new PosteriorTerms(priors.get(a), totals[a][0], gaussianGain(a)));
        return new PosteriorResponse(this, remainders);
    }

    /** Adds the Gaussian part to the means of the {@link #remainder}, given the operator B and E[T xᵀ] = B C. */
    PassMeans whole(Matrix operator, PassMeans remainder, Matrix linear) {
        double[] gains = new double[components];
        Arrays.setAll(gains, this::gaussianGain);
        double[] statistics = remainder.statistics().clone();
        int depth = operator.columns();
        for (int a = 0; a < components; a++) {
            double squared = Vectors.dot(operator.data(), a * depth, linear.data(), a * depth, depth);
            double mixed =
                    Vectors.dot(operator.data(), a * depth, remainder.cross().data(), a * depth, depth);
            statistics[a * POSTERIOR_SUMS + Kernels.LOG_EVIDENCE] += 0.5 * gains[a] * squared;
            statistics[a * POSTERIOR_SUMS + Kernels.SQUARED_MEAN] += gains[a] * (gains[a] * squared + 2 * mixed);
            statistics[a * POSTERIOR_SUMS + Kernels.VARIANCE] += gains[a];
        }
        return new PassMeans(remainder.cross().plus(1, linear.scaledRows(gains)), statistics);
    }

    double gaussianGain(int component) {
        return 1 / (1 + totals[component][0]);
    }

    @Override
    public int sums() {
        return components * (POSTERIOR_SUMS + (presence.isComplete() ? 0 : views));
    }

    /** Returns E log Z of a component. */
    public double logEvidence(PassMeans means, int component) {
        return means.statistics()[component * POSTERIOR_SUMS + Kernels.LOG_EVIDENCE];
    }

    /**
     * Returns E Var[s|x] of a component, as it would be with no view missing. The mean over gaps would be far too large
     * next to a precise view, so this finds the prior's own precision J from E 1/(Q + J), and returns 1/(Q + J).
     */
    public double variance(PassMeans means, int component) {
        double observed = means.statistics()[component * POSTERIOR_SUMS + Kernels.VARIANCE];
        if (presence.isComplete()) {
            return observed;
        }
        double[] shares = presence.patternShares();
        double low = 1e-3;
        double high = 1e6;
        while (high > 1.001 * low) {
            double middle = Math.sqrt(low * high);
            double expected = 0;
            for (int pattern = 0; pattern < shares.length; pattern++) {
                expected += shares[pattern] / (totals[component][pattern] + middle);
            }
            if (expected > observed) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return 1 / (totals[component][shares.length] + high);
    }

    /** Returns the mean over all samples of E[s²|x], counted as 0 where the view is missing. */
    public double secondMoment(PassMeans means, int view, int component) {
        double lacking =
                presence.isComplete() ? 0 : means.statistics()[components * (POSTERIOR_SUMS + view) + component];
        return secondMoment(means.statistics(), component * POSTERIOR_SUMS) - lacking;
    }

    @Override
    public void apply(
            Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at) {
        apply(kernels, rows, null, first, count, scratch, sums, at);
    }

    /** Does the same, and also writes Var[s|x], laid out as the rows are. */
    public void apply(
            Kernels kernels,
            double[] rows,
            double @Nullable [] variance,
            long first,
            int count,
            KernelScratch scratch,
            double[] sums,
            int at) {
        for (int stretch = presence.stretchAt(first), from = 0; from < count; stretch++) {
            int to = (int) Math.min(count, presence.end(stretch) - first);
            int pattern = presence.pattern(stretch);
            BitSet absent = presence.absent(pattern);
            for (int a = 0; a < components; a++) {
                int own = at + a * POSTERIOR_SUMS;
                double before = secondMoment(sums, own);
                terms[pattern][a].apply(kernels, rows, a * TILE + from, a * TILE + to, scratch, sums, own);
                for (int i = absent.nextSetBit(0); i >= 0; i = absent.nextSetBit(i + 1)) {
                    sums[at + components * (POSTERIOR_SUMS + i) + a] += secondMoment(sums, own) - before;
                }
                if (variance != null) {
                    System.arraycopy(scratch.variance(), 0, variance, a * TILE + from, to - from);
                }
            }
            from = to;
        }
    }

    private static double secondMoment(double[] sums, int at) {
        return sums[at + Kernels.SQUARED_MEAN] + sums[at + Kernels.VARIANCE];
    }
}
