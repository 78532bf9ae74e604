package org.shica.internal.stacked;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Stretches of a recording, joined in some order.
 *
 * @param starts each one's first sample in the recording
 * @param positions where each starts among the joined samples, and then their number
 */
record Stretches(long[] starts, long[] positions) implements Serializable {
    /** Takes part of a stretch: its first sample in the recording, how many samples came before it, and its length. */
    interface Visitor {
        void visit(long start, long done, long count);
    }

    static Stretches whole(long samples) {
        return new Stretches(new long[] {0}, new long[] {0, samples});
    }

    int count() {
        return starts.length;
    }

    long samples() {
        return positions[count()];
    }

    /** Returns the sample of the recording that follows a stretch. */
    long end(int stretch) {
        return starts[stretch] + positions[stretch + 1] - positions[stretch];
    }

    long earliest() {
        return Arrays.stream(starts).min().orElseThrow();
    }

    long latestEnd() {
        return IntStream.range(0, count()).mapToLong(this::end).max().orElseThrow();
    }

    /** Visits the pieces that make up some of the joined samples. */
    void visit(long first, long count, Visitor visitor) {
        int found = Arrays.binarySearch(positions, first);
        long done = 0;
        for (int k = found >= 0 ? found : -found - 2; done < count; k++) {
            long part = Math.min(count - done, positions[k + 1] - first - done);
            visitor.visit(starts[k] + first + done - positions[k], done, part);
            done += part;
        }
    }

    /** Returns spans of the joined samples, joined in turn. Pieces that follow on in the recording become one. */
    Stretches spans(long[] froms, long[] tos) {
        LongStream.Builder newStarts = LongStream.builder();
        LongStream.Builder newPositions = LongStream.builder();
        long[] end = {-1};
        long total = 0;
        for (int k = 0; k < froms.length; k++) {
            long position = total;
            total += tos[k] - froms[k];
            visit(froms[k], tos[k] - froms[k], (start, done, count) -> {
                if (start != end[0]) {
                    newStarts.add(start);
                    newPositions.add(position + done);
                }
                end[0] = start + count;
            });
        }
        newPositions.add(total);
        return new Stretches(newStarts.build().toArray(), newPositions.build().toArray());
    }
}
