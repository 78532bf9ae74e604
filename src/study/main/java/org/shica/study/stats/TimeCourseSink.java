package org.shica.study.stats;

/** Takes each view's held-out components, which together may be far larger than the memory. */
@FunctionalInterface
public interface TimeCourseSink {
    /** Keeps nothing. */
    TimeCourseSink NONE = (view, firstSample, samples, values) -> {};

    /**
     * Takes one stretch of a view. Each sample comes once, but not always in the order of time, and different views'
     * stretches may come at once.
     *
     * @param view its index in the model
     * @param values p × samples, one row after another; NaN where the view has a gap
     */
    void accept(int view, long firstSample, int samples, double[] values);
}
