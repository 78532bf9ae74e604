package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.List;
import org.shica.Timeline.Span;

/**
 * Evenly spaced samples that are taken from one segment of a recording. Those that lie outside it are missing.
 *
 * @param segment its samples in the recording
 * @param position of the first sample in the recording, which may lie between two
 * @param step the recording's samples from one sample to the next
 */
record Grid(Span segment, double position, double step, long samples) {
    double positionOf(long sample) {
        return position + sample * step;
    }

    /** Returns the recording's sample that lies nearest. The segment's last one lasts until the segment ends. */
    long nearest(long sample) {
        double at = positionOf(sample);
        return at < (double) segment.to() ? Math.min(Math.round(at), segment.to() - 1) : Math.round(at);
    }

    /** Returns the first sample whose nearest is this one of the recording or a later one; else the length. */
    long firstFrom(long stored) {
        long low = 0;
        for (long high = samples; low < high; ) {
            long middle = (low + high) >>> 1;
            if (nearest(middle) < stored) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the samples that lie within the segment. */
    Span inside() {
        return new Span(firstFrom(segment.from()), firstFrom(segment.to()));
    }

    /** Returns the samples that lie outside the segment, or in the recording's missing spans. */
    List<Span> missing(List<Span> stored) {
        List<Span> spans = new ArrayList<>(List.of(new Span(0, inside().from()), new Span(inside().to(), samples)));
        stored.stream()
                .filter(span -> span.to() > segment.from() && span.from() < segment.to())
                .forEach(span -> spans.add(new Span(firstFrom(span.from()), firstFrom(span.to()))));
        return spans;
    }
}
