package org.shica.internal.plan;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline;

/**
 * How far a fit looks for subjects who are early or late.
 *
 * @param seconds the largest delay that is estimated; 0 if only misalignment is mended
 */
public record DelayRule(boolean mends, double seconds) implements Serializable {
    public static final DelayRule NONE = new DelayRule(false, 0);
    public static final DelayRule AUTO = new DelayRule(true, 0);

    static @Nullable DelayRule parse(String text) {
        if (text.equals("none") || text.equals("auto")) {
            return text.equals("none") ? NONE : AUTO;
        }
        double seconds = Double.parseDouble(text);
        return seconds > 0 && Double.isFinite(seconds) ? new DelayRule(true, seconds) : null;
    }

    /** Returns the range in samples, which it is already where there is no rate. It must be at most half of every run. */
    public double samples(Timeline timeline) {
        double perSecond = timeline.hasRate() ? timeline.samplingRate() : 1;
        double half = timeline.segments().stream()
                        .mapToLong(Timeline.Segment::samples)
                        .min()
                        .orElseThrow()
                / 2.0;
        if (seconds * perSecond > half) {
            throw new InvalidInputException("Option 'delays=" + this
                    + "' is longer than half a run or epoch. Give at most " + (float) (half / perSecond)
                    + (timeline.hasRate() ? " seconds." : ", in samples since the recordings state no rate."));
        }
        return seconds * perSecond;
    }

    @Override
    public String toString() {
        return seconds > 0 ? Double.toString(seconds) : mends ? "auto" : "none";
    }
}
