package org.shica.study.stats;

/** Takes each view's own components under the model, which together may be far larger than the memory. */
@FunctionalInterface
public interface TimeCourseSink {
    /**
     * Takes one stretch of a view. Its stretches come in the order of time, and different views' may come at once.
     *
     * @param view its index in the model
     * @param values p × samples, one row after another; NaN where the view has a gap
     */
    void accept(int view, long firstSample, int samples, double[] values);
}
