package org.shica.study.report.internal.sources;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.Timeline.Segment;

/**
 * The averages or epochs of an evoked study, laid over one another on the clock of their events.
 *
 * @param conditions their names, or one empty name where all epochs are taken together
 * @param start the earliest time, in seconds; 0 if the sampling rate is not known
 * @param samples from there to the latest
 */
public record Epochs(Timeline timeline, List<String> conditions, double start, int samples) {
    /** As many as have colours of their own. More are items, such as the words of a list, rather than conditions. */
    private static final int MAX_CONDITIONS = 8;

    /** What is longer is a recording that has a name or a lead-in, and no response to an event. */
    private static final int MAX_SAMPLES = 5000;

    /**
     * Returns nothing for continuous runs, which have no condition and are not cut up.
     *
     * @param passed the tests that found the shared components. What only the test across subjects finds is a brief
     *     response, even in a plain array. What only held-out time finds is a film, even if it has a lead-in.
     */
    public static Optional<Epochs> of(Timeline timeline, Set<TestedOn> passed) {
        List<Segment> segments = timeline.segments();
        boolean brief = passed.equals(Set.of(TestedOn.SUBJECTS));
        boolean lasting = passed.equals(Set.of(TestedOn.TIME));
        boolean evoked = (brief && segments.size() == 1)
                || segments.size() > timeline.runs().size()
                || segments.stream()
                        .anyMatch(one -> (one.start() < 0 && !lasting)
                                || !one.condition().isEmpty());
        if (!evoked) {
            return Optional.empty();
        }
        double start = timeline.hasRate()
                ? segments.stream().mapToDouble(Segment::start).min().orElseThrow()
                : 0;
        long samples = segments.stream()
                .mapToLong(one -> offsetOf(one, timeline, start) + one.samples())
                .max()
                .orElseThrow();
        List<String> conditions =
                segments.stream().map(Segment::condition).distinct().toList();
        return samples > MAX_SAMPLES
                ? Optional.empty()
                : Optional.of(new Epochs(
                        timeline, conditions.size() > MAX_CONDITIONS ? List.of("") : conditions, start, (int) samples));
    }

    /** Returns the index of a segment's condition. */
    int conditionOf(Segment segment) {
        return Math.max(conditions.indexOf(segment.condition()), 0);
    }

    /** Returns how many samples after the start a segment begins. */
    int offsetOf(Segment segment) {
        return (int) offsetOf(segment, timeline, start);
    }

    private static long offsetOf(Segment segment, Timeline timeline, double start) {
        return timeline.hasRate() ? Math.round((segment.start() - start) * timeline.samplingRate()) : 0;
    }
}
