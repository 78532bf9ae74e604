package org.shica.internal.plan;

import java.util.IntSummaryStatistics;
import java.util.List;
import org.shica.ViewInfo;

/**
 * The size of a study.
 *
 * @param channels of all views together
 * @param components as many as were asked for, or else as a fit takes of views of full rank
 */
record Shape(int views, long channels, int widest, int components, long samples) {
    static Shape of(List<ViewInfo> views, Settings settings) {
        IntSummaryStatistics channels =
                views.stream().mapToInt(ViewInfo::channels).summaryStatistics();
        return new Shape(
                views.size(),
                channels.getSum(),
                channels.getMax(),
                Math.min(channels.getMin(), PcaPlan.wanted(settings)),
                views.get(0).samples());
    }

    /** Returns the rows of all the reduced views. */
    long rows() {
        return (long) views * components;
    }
}
