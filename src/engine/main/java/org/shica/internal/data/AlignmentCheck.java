package org.shica.internal.data;

import java.util.List;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSource;

/** Checks that views run side by side in time. */
public final class AlignmentCheck {
    private AlignmentCheck() {}

    /** Returns the views' common length, and refuses views whose lengths or runs differ. */
    public static long require(List<? extends ViewSource> views) {
        ViewInfo first = views.get(0).info();
        for (ViewSource view : views) {
            ViewInfo info = view.info();
            if (info.samples() != first.samples()) {
                throw new InvalidInputException(info.name() + " has " + info.samples() + " samples, but " + first.name()
                        + " has " + first.samples() + ". Recordings must be aligned in time: "
                        + remedy(info.timeline(), first.timeline()));
            }
            if (!info.runs().equals(first.runs())) {
                throw new InvalidInputException(
                        info.name() + " has runs of " + info.runs() + " samples, but " + first.name() + " has "
                                + first.runs() + ". Give every subject the same runs in the same order.");
            }
        }
        return first.samples();
    }

    private static String remedy(Timeline one, Timeline other) {
        if (!one.hasRate() || !other.hasRate()) {
            return "cut them to the same length, or check option 'layout'. If one ended early, pass option 'allow-missing'.";
        }
        return "cut them to the same length with option 'align' or option 'window'"
                + (one.samplingRate() == other.samplingRate() ? "." : ", and to one rate with option 'resample'.")
                + " If one ended early, pass option 'allow-missing'.";
    }
}
