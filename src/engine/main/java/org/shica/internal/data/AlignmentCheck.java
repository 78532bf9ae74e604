package org.shica.internal.data;

import java.util.List;
import org.shica.InvalidInputException;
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
                throw new InvalidInputException(info.name() + " has " + info.samples() + " samples, but "
                        + first.name() + " has " + first.samples() + ". Views must be aligned in time: cut them to"
                        + " the same length, or check option 'layout'.");
            }
            if (!info.runs().equals(first.runs())) {
                throw new InvalidInputException(info.name() + " has runs of " + info.runs() + " samples, but "
                        + first.name() + " has " + first.runs() + ". Give every view the same runs in the same order.");
            }
        }
        return first.samples();
    }
}
