package org.shica.internal.data.clean;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.SegmentReader;
import org.shica.internal.data.Spans;

/**
 * What to take out of a view as it is read. Dropped channels and missing samples read as 0.
 *
 * @param runEnds the first sample after each run
 * @param means each run's mean of each channel
 */
public record Centring(long[] runEnds, double[][] means, BitSet dropped, BitSet missing) implements Serializable {
    /** Takes out one mean from all samples, and nothing else. */
    public static Centring about(double[] mean) {
        return new Centring(new long[] {Long.MAX_VALUE}, new double[][] {mean}, new BitSet(), new BitSet());
    }

    public Centring dropping(BitSet channels) {
        return new Centring(runEnds, means, channels, missing);
    }

    /** Returns the view, centred. Closing the result does not close the view. */
    public ViewReader apply(ViewReader view) {
        return (firstChannel, channels, first, samples, into, offset, stride) -> {
            view.read(firstChannel, channels, first, samples, into, offset, stride);
            for (int run = 0, from = 0; from < samples; run++) {
                int to = (int) Math.max(from, Math.min(samples, runEnds[run] - first));
                for (int c = 0; c < channels && from < to; c++) {
                    int row = offset + c * stride;
                    if (dropped.get(firstChannel + c)) {
                        Arrays.fill(into, row + from, row + to, 0);
                    } else {
                        Vectors.shift(into, row + from, row + to, -means[run][firstChannel + c]);
                    }
                }
                from = to;
            }
            if (first < missing.length()) {
                for (Span gap : Spans.of(missing.get((int) first, (int) first + samples), offset)) {
                    SegmentReader.constant(0).read(0, channels, 0, (int) gap.samples(), into, (int) gap.from(), stride);
                }
            }
        };
    }
}
