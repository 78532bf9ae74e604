package org.shica.study.stats;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline;

/**
 * Two conditions to compare, as the first minus the second. Each is the name of averages or epochs, or some of MNE's tags:
 * "face" takes "face/left" too.
 *
 * @param from the first time to look at, in seconds from the event
 * @param to the last one
 */
public record Contrast(String first, String second, double from, double to) {
    /** Refuses times that do not rise. */
    public Contrast {
        if (!(from <= to)) {
            throw new InvalidInputException("Option 'between' ends before it starts. Give the earlier time first.");
        }
    }

    /** Compares two conditions at all times. */
    public static Contrast of(String first, String second) {
        return new Contrast(first, second, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the same contrast within these seconds, both included. */
    public Contrast between(double earliest, double latest) {
        return new Contrast(first, second, earliest, latest);
    }

    /** Returns "first - second". */
    public String name() {
        return first + " - " + second;
    }

    /** Returns whether recordings with this timeline have both conditions. */
    public boolean isIn(Timeline timeline) {
        return segmentsOf(first, timeline).length > 0 && segmentsOf(second, timeline).length > 0;
    }

    static int[] segmentsOf(String condition, Timeline timeline) {
        return IntStream.range(0, timeline.segments().size())
                .filter(s -> tags(timeline.segments().get(s).condition()).containsAll(tags(condition)))
                .toArray();
    }

    private static List<String> tags(String name) {
        return List.of(name.toLowerCase(Locale.ROOT).split("/", -1));
    }
}
