package org.shica.study.evaluation;

import java.util.List;

/**
 * One measure of a method. Every number is NaN if the data do not allow the measure; a warning then says why.
 *
 * @param value the mean of the parts
 * @param low the lower end of a 95% bootstrap interval over the parts
 * @param high the upper end of that interval
 * @param chance what a method that finds nothing would score
 * @param parts one figure for each view (NaN where it could not be scored) or, for stability, for each component
 */
public record Score(double value, double low, double high, double chance, List<Double> parts) {
    static final Score UNMEASURED = new Score(Double.NaN, Double.NaN, Double.NaN, Double.NaN, List.of());

    /** Copies the list. */
    public Score {
        parts = List.copyOf(parts);
    }

    /** Returns whether there is a value. */
    public boolean measured() {
        return !Double.isNaN(value);
    }
}
