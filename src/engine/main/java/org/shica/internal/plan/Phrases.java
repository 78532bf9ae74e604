package org.shica.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.shica.Timeline;

/** Lists as they stand in a message. */
public final class Phrases {
    private static final int MAX_LISTED = 6;

    private Phrases() {}

    /** Returns the first few items, and how many more there are. */
    public static String listed(List<?> items) {
        return listed(items, MAX_LISTED);
    }

    public static String listed(List<?> items, int most) {
        String shown = items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
    }

    /** Returns "component 3" or "components 0, 3". */
    public static String components(List<Integer> indices) {
        return (indices.size() == 1 ? "component " : "components ") + listed(indices);
    }

    /** Returns "sample 7 (0.070 s)" or "samples 7 to 9 (0.070 to 0.090 s), 20 (0.200 s)". Times count within a run. */
    public static String times(Timeline timeline, List<Timeline.Span> spans) {
        List<String> places = new ArrayList<>(Collections.nCopies(spans.size(), ""));
        for (int k = 0; k < Math.min(MAX_LISTED, spans.size()); k++) {
            Timeline.Span span = spans.get(k);
            boolean one = span.samples() == 1;
            String seconds = " (" + seconds(timeline, span.from())
                    + (one ? "" : " to " + seconds(timeline, span.to() - 1)) + " s)";
            places.set(k, span.from() + (one ? "" : " to " + (span.to() - 1)) + (timeline.hasRate() ? seconds : ""));
        }
        return (spans.size() == 1 && spans.get(0).samples() == 1 ? "sample " : "samples ") + listed(places);
    }

    private static String seconds(Timeline timeline, long sample) {
        return String.format(
                Locale.ROOT,
                "%.3f",
                timeline.select(List.of(new Timeline.Span(sample, sample + 1)))
                        .segments()
                        .get(0)
                        .start());
    }
}
