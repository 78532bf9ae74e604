package org.shica.study.stats;

import java.util.List;

/**
 * How well subjects' held-out components agree in windows that overlap by half. Do not change the arrays.
 *
 * @param length of a window, in seconds, or in samples if the rate is not known
 * @param r p × windows: the mean correlation of two subjects; NaN where fewer than two have the window
 * @param chance p × windows: what r must exceed to be significant, corrected over components and windows; infinite with
 *     fewer than six subjects
 */
public record AgreementOverTime(double length, List<Window> windows, double[][] r, double[][] chance) {
    /**
     * Some samples of one run or epoch.
     *
     * @param segment its index among those of the timeline
     * @param first its first sample, counted over all runs
     * @param time of its middle, on the segment's clock and in the unit of the length
     */
    public record Window(int segment, long first, double time) {}

    /** Returns in how many windows the subjects agree on a component beyond chance. */
    public int passing(int component) {
        int count = 0;
        for (int k = 0; k < windows.size(); k++) {
            count += r[component][k] > chance[component][k] ? 1 : 0;
        }
        return count;
    }
}
