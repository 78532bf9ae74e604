package org.shica.study.report.internal.sources;

/** The first samples of a component with their posterior variance, and the mean of that variance over all samples. */
public final class SourceExcerpt {
    private final double[] mean;
    private final double[] variance;
    private double summedVariance;
    private long summed;

    SourceExcerpt(int samples) {
        mean = new double[samples];
        variance = new double[mean.length];
    }

    void add(SampleWindow means, SampleWindow variances) {
        means.copyInto(mean, 0);
        variances.copyInto(variance, 0);
        for (long t = variances.first(); t < variances.end(); t++) {
            summedVariance += variances.values()[variances.indexOf(t)];
        }
        summed += variances.length();
    }

    /** Returns the part of the source's variance of 1 that is not left in doubt, over the whole recording. */
    public double certainty() {
        return Math.max(1 - summedVariance / summed, 0);
    }

    /** Returns the posterior mean. */
    public double[] mean() {
        return mean.clone();
    }

    /** Returns the posterior mean plus so many standard deviations. */
    public double[] shifted(double deviations) {
        double[] edge = mean.clone();
        for (int t = 0; t < edge.length; t++) {
            edge[t] += deviations * Math.sqrt(variance[t]);
        }
        return edge;
    }
}
