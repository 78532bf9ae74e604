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
        void visit(long start, int done, int count);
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
    void visit(long first, int count, Visitor visitor) {
        int found = Arrays.binarySearch(positions, first);
        for (int k = found >= 0 ? found : -found - 2, done = 0; done < count; k++) {
            int part = (int) Math.min(count - done, positions[k + 1] - first - done);
            visitor.visit(starts[k] + first + done - positions[k], done, part);
            done += part;
        }
    }

    /** Returns blocks of the joined samples, joined in turn. Pieces that follow on in the recording become one. */
    Stretches blocks(long[] firsts, int length) {
        LongStream.Builder newStarts = LongStream.builder();
        LongStream.Builder newPositions = LongStream.builder();
        long[] end = {-1};
        for (int k = 0; k < firsts.length; k++) {
            long position = (long) k * length;
            visit(firsts[k], length, (start, done, count) -> {
                if (start != end[0]) {
                    newStarts.add(start);
                    newPositions.add(position + done);
                }
                end[0] = start + count;
            });
        }
        newPositions.add((long) firsts.length * length);
        return new Stretches(newStarts.build().toArray(), newPositions.build().toArray());
    }
}
