package org.shica.study.evaluation;

/** A running mean that passes over NaN. */
final class RunningMean {
    private double sum;
    private long count;

    void add(double value) {
        if (!Double.isNaN(value)) {
            sum += value;
            count++;
        }
    }

    /** Returns the mean, or NaN of nothing. */
    double value() {
        return sum / count;
    }
}
