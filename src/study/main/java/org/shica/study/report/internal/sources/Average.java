package org.shica.study.report.internal.sources;

import java.util.stream.IntStream;

/** The mean of some curves at each time, with its standard error. NaN does not count. */
public final class Average {
    private final int[] counts;
    private final double[] means;
    private final double[] squaredDeviations;

    Average(int samples) {
        counts = new int[samples];
        means = new double[samples];
        squaredDeviations = new double[samples];
    }

    void add(int time, double value) {
        if (!Double.isNaN(value)) {
            double step = value - means[time];
            counts[time]++;
            means[time] += step / counts[time];
            squaredDeviations[time] += step * (value - means[time]);
        }
    }

    double at(int time) {
        return counts[time] == 0 ? Double.NaN : means[time];
    }

    /** Returns the mean, and NaN where no curve has a value. */
    public double[] mean() {
        return IntStream.range(0, means.length).mapToDouble(this::at).toArray();
    }

    /** Returns the mean plus so many standard errors, and NaN where fewer than two curves have a value. */
    public double[] shifted(double errors) {
        return IntStream.range(0, means.length)
                .mapToDouble(t -> at(t) + errors * Math.sqrt(squaredDeviations[t] / (counts[t] - 1) / counts[t]))
                .toArray();
    }
}
