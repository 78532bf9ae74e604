package org.shica.internal.data;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline.Span;

/** A recording cut into contiguous parts, to be held out in turn. Fold k starts at sample ⌊kn/K⌋. */
public record Folds(long samples, int count) implements Serializable {
    /** The folds of a fit's own tuning and tests. */
    public static final int COUNT = 4;

    public Folds(long samples) {
        this(samples, COUNT);
    }

    public Span span(int fold) {
        return new Span(fold * samples / count, (fold + 1) * samples / count);
    }

    public List<Span> spans() {
        return IntStream.range(0, count).mapToObj(this::span).toList();
    }

    /** Returns the samples of all the other folds. */
    public Stretches without(int fold) {
        Span left = span(fold);
        return Stretches.of(List.of(new Span(0, left.from()), new Span(left.to(), samples)));
    }
}
