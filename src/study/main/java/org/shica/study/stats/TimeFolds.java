package org.shica.study.stats;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;
import org.shica.internal.reduction.SharedCount;
import org.shica.study.internal.statistics.Descriptives;

/**
 * The parts of a recording that are held out in turn. Each takes an equal share of every condition: the filters of two
 * folds differ in their gain, alike in all subjects, and that would pass for a difference between conditions.
 */
final class TimeFolds {
    private TimeFolds() {}

    static List<List<Span>> of(Timeline timeline) {
        Collection<List<Span>> conditions = conditions(timeline);
        return IntStream.range(0, Folds.COUNT)
                .mapToObj(fold -> Spans.joined(conditions.stream()
                        .map(Stretches::of)
                        .flatMap(all ->
                                all.select(Stretches.of(List.of(new Folds(all.samples()).span(fold)))).spans().stream())
                        .toList()))
                .toList();
    }

    /** Returns whether a recording is a few averages of several conditions. */
    static boolean comparesAverages(Timeline timeline) {
        return SharedCount.isBrief(timeline) && conditions(timeline).size() > 1;
    }

    /** Returns the same samples of every average. A part that ends at {@code shortest} runs on to the end of longer ones. */
    static List<Span> inEach(Timeline timeline, Span part, int shortest) {
        long[] borders = timeline.borders();
        return IntStream.range(0, borders.length - 1)
                .mapToObj(s -> new Span(
                        borders[s] + part.from(), part.to() < shortest ? borders[s] + part.to() : borders[s + 1]))
                .toList();
    }

    /** Returns the samples to fit without a fold. Noise lasts, so its neighbours in the same run or epoch are left out too. */
    static BitSet training(Timeline timeline, List<Span> fold, int margin) {
        long[] borders = timeline.borders();
        BitSet kept = new BitSet();
        kept.set(0, Math.toIntExact(timeline.samples()));
        for (Span span : fold) {
            kept.clear((int) Math.max(span.from() - margin, borders[Spans.indexOf(borders, span.from())]), (int)
                    Math.min(span.to() + margin, borders[Spans.indexOf(borders, span.to() - 1) + 1]));
        }
        return kept;
    }

    /**
     * Returns in how many samples every source forgets its past, which it has by the first lag at which its autocorrelation
     * is 1/e. It is at most a sixteenth of the longest run or epoch, so that enough is left.
     */
    static int margin(double[][] sources, Timeline timeline) {
        long longest = timeline.segments().stream()
                .mapToLong(Timeline.Segment::samples)
                .max()
                .orElseThrow();
        int most = (int) (longest / Folds.COUNT / Folds.COUNT);
        int lag = 1;
        for (double[] source : sources) {
            double[] course = Descriptives.standardized(source);
            while (lag < most && Vectors.dot(course, 0, course, lag, course.length - lag) > course.length / Math.E) {
                lag += 1 + lag / 8;
            }
        }
        return Math.min(lag, most);
    }

    /** Many stimuli with few repetitions are taken as one recording, lest the same latencies be held out of them all. */
    private static Collection<List<Span>> conditions(Timeline timeline) {
        long[] borders = timeline.borders();
        Map<String, List<Span>> spans = new LinkedHashMap<>();
        for (int s = 0; s + 1 < borders.length; s++) {
            spans.computeIfAbsent(timeline.segments().get(s).condition(), name -> new ArrayList<>())
                    .add(new Span(borders[s], borders[s + 1]));
        }
        return SharedCount.isBrief(timeline) || timeline.segments().size() >= Folds.COUNT * spans.size()
                ? spans.values()
                : List.of(List.of(new Span(0, timeline.samples())));
    }
}
