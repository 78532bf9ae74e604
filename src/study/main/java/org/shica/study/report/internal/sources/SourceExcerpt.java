package org.shica.study.report.internal.sources;

/** The first samples of a component, with their posterior variance. */
public final class SourceExcerpt {
    private final double[] mean;
    private final double[] variance;

    SourceExcerpt(int samples) {
        mean = new double[samples];
        variance = new double[mean.length];
    }

    void add(SampleWindow means, SampleWindow variances) {
        means.copyInto(mean, 0);
        variances.copyInto(variance, 0);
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
