package org.shica.internal.data;

import java.util.Arrays;
import java.util.List;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/**
 * A view with some of its samples left out.
 *
 * @param kept spans of the source, in order and apart
 * @param borders the position of each span in this view, and then its length
 */
public record SampleRange(ViewSource source, ViewInfo info, List<Span> kept, long[] borders) implements DerivedView {
    public static SampleRange inside(ViewSource source, long from, long to) {
        requireRange(source.info(), from, to, to > from);
        return of(source, List.of(new Span(from, to)));
    }

    public static SampleRange outside(ViewSource source, long from, long to) {
        long samples = source.info().samples();
        requireRange(source.info(), from, to, to - from < samples);
        return of(source, List.of(new Span(0, from), new Span(to, samples)));
    }

    /** Takes spans inside the source, in order and apart. */
    public static SampleRange of(ViewSource source, List<Span> spans) {
        List<Span> kept = spans.stream().filter(span -> span.samples() > 0).toList();
        long[] borders = new long[kept.size() + 1];
        for (int i = 0; i < kept.size(); i++) {
            borders[i + 1] = borders[i] + kept.get(i).samples();
        }
        ViewInfo whole = source.info();
        Confounds confounds = Confounds.join(kept.stream()
                .map(span -> whole.confounds().slice(span.from(), span.to()))
                .toList());
        return new SampleRange(
                source, whole.withTimeline(whole.timeline().select(kept)).withConfounds(confounds), kept, borders);
    }

    @Override
    public ViewReader open() {
        ViewReader inner = source.open();
        return new ViewReader() {
            @Override
            public void read(
                    int firstChannel, int channels, long first, int samples, double[] into, int offset, int stride) {
                int found = Arrays.binarySearch(borders, first);
                for (int i = found >= 0 ? found : -found - 2, done = 0; done < samples; i++) {
                    long start = kept.get(i).from() + first + done - borders[i];
                    int count = (int) Math.min(samples - done, kept.get(i).to() - start);
                    inner.read(firstChannel, channels, start, count, into, offset + done, stride);
                    done += count;
                }
            }

            @Override
            public void close() {
                inner.close();
            }
        };
    }

    private static void requireRange(ViewInfo whole, long from, long to, boolean leavesSome) {
        if (from < 0 || to < from || to > whole.samples() || !leavesSome) {
            throw new InvalidInputException("Samples " + from + " to " + to + " cannot be cut from " + whole
                    + ". Give a range inside it that leaves some samples.");
        }
    }
}
