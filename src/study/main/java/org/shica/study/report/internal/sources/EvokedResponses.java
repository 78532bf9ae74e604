package org.shica.study.report.internal.sources;

import java.util.Arrays;
import java.util.stream.Stream;
import org.shica.Timeline.Segment;
import org.shica.ViewSink;

/** Takes one subject's components after another, and averages each condition over its epochs and then over subjects. */
public final class EvokedResponses implements ViewSink {
    private final Epochs epochs;
    private final long[] borders;

    /** Components × conditions, over subjects. */
    private final Average[][] responses;

    /** Likewise, of the first condition minus each. Subjects are paired, so its error does not follow from the others'. */
    private final Average[][] differences;

    /** Likewise, over the epochs of the subject that is being read. */
    private Average[][] own;

    /** Prepares for the leading components. */
    public EvokedResponses(Epochs epochs, int components) {
        this.epochs = epochs;
        borders = epochs.timeline().borders();
        responses = emptyAverages(epochs, components);
        differences = emptyAverages(epochs, components);
        own = emptyAverages(epochs, components);
    }

    @Override
    public void accept(int recording, long firstSample, int samples, double[] values) {
        long end = firstSample + samples;
        for (int s = 0; s + 1 < borders.length; s++) {
            Segment segment = epochs.timeline().segments().get(s);
            long zero = borders[s] - epochs.offsetOf(segment);
            for (int a = 0; a < own.length; a++) {
                Average average = own[a][epochs.conditionOf(segment)];
                for (long at = Math.max(borders[s], firstSample); at < Math.min(borders[s + 1], end); at++) {
                    average.add((int) (at - zero), values[a * samples + (int) (at - firstSample)]);
                }
            }
        }
        long last = borders[borders.length - 1];
        if (firstSample < last && last <= end) {
            addSubject();
        }
    }

    /** Returns their conditions and times. */
    public Epochs epochs() {
        return epochs;
    }

    /** Returns a component's response in a condition. */
    public Average response(int component, int condition) {
        return responses[component][condition];
    }

    /** Returns its response in the first condition minus that in this one. */
    public Average difference(int component, int condition) {
        return differences[component][condition];
    }

    private void addSubject() {
        for (int a = 0; a < own.length; a++) {
            for (int c = 0; c < own[a].length; c++) {
                for (int t = 0; t < epochs.samples(); t++) {
                    responses[a][c].add(t, own[a][c].at(t));
                    differences[a][c].add(t, own[a][0].at(t) - own[a][c].at(t));
                }
            }
        }
        own = emptyAverages(epochs, own.length);
    }

    private static Average[][] emptyAverages(Epochs epochs, int components) {
        Average[][] averages = new Average[components][];
        Arrays.setAll(
                averages,
                a -> Stream.generate(() -> new Average(epochs.samples()))
                        .limit(epochs.conditions().size())
                        .toArray(Average[]::new));
        return averages;
    }
}
