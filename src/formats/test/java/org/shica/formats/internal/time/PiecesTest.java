package org.shica.formats.internal.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Piece;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.internal.data.Stretches;
import org.shica.testing.AnyBlock;

class PiecesTest {
    /** Three files that count on from one to the next. */
    private static final List<Piece> FILES = List.of(new Ramp(0, 100), new Ramp(100, 1), new Ramp(101, 199));

    @Property(seed = "1", tries = 30)
    void aSpliceReadsAcrossFilesAndGaps(@ForAll long seed) {
        int from = new SplittableRandom(seed).nextInt(110);
        Stretches kept = Stretches.of(List.of(new Span(from, 120), Stretches.gap(2), new Span(0, 2)));
        assertThat(whole(new Splice(FILES, kept), seed))
                .containsExactly(IntStream.range(from, 124)
                        .mapToDouble(t -> t < 120 ? t : t < 122 ? Double.NaN : t - 122)
                        .toArray());
    }

    @Property(seed = "1", tries = 30)
    void anAverageReadsInAnyBlock(@ForAll long seed) {
        long[] starts = new SplittableRandom(seed).longs(4, 0, 280).toArray();
        Average average = new Average(
                Splice.joined(FILES), List.of(new Average.Group(new long[0], 3), new Average.Group(starts, 20)));
        double mean = Arrays.stream(starts).average().orElseThrow();
        assertThat(whole(average, seed))
                .containsExactly(IntStream.range(-3, 20)
                        .mapToDouble(t -> t < 0 ? Double.NaN : mean + t)
                        .toArray());
    }

    @Property(seed = "1", tries = 30)
    void aResampledRecordingReadsInAnyBlock(@ForAll long seed, @ForAll @DoubleRange(min = 0.3, max = 4) double step) {
        List<Grid> grids =
                List.of(new Grid(new Span(0, 150), -5.5, step, 60), new Grid(new Span(150, 300), 220, step, 60));
        double[] values = whole(new Resampled(Splice.joined(FILES), grids), seed);
        assertThat(values[0]).isNaN();
        assertThat(values[60]).isBetween(219.99, 220.01);
    }

    @Test
    void aPositionThatRoundingLeftShortOfASampleDoesNotMoveARunsEnd() {
        Timing twoRuns = Timing.continuous(300, 100).with(Timeline.ofRuns(List.of(150L, 150L)));
        Recording.Origin origin = new Recording.Origin(StoredFormat.NPY, "", "", "", 0);
        Recording stored = new Recording(FILES, List.of(), new Rounding(false, new double[0]), origin, twoRuns, null);
        Crop crop = new Crop(new NamedRecording("ramp", stored), 100, 1);
        crop.take(0, 1, 10 - 1e-12, 200, 0);
        assertThat(crop.result().timeline().runs()).containsExactly(140L, 60L);
    }

    /** Returns the first channel. */
    private static double[] whole(Piece piece, long seed) {
        int samples = (int) piece.samples();
        return Arrays.copyOf(AnyBlock.check(piece::open, piece.channels(), samples, 0, seed), samples);
    }

    private record Ramp(long start, long samples) implements Piece {
        @Override
        public int channels() {
            return 3;
        }

        @Override
        public Piece select(int[] channels) {
            throw new UnsupportedOperationException();
        }

        @Override
        public ViewReader open() {
            return (channel, channels, first, count, into, at, stride) -> {
                assertThat(first).isBetween(0L, samples - count);
                for (int k = 0; k < channels * count; k++) {
                    into[at + k / count * stride + k % count] =
                            1000.0 * (channel + k / count) + start + first + k % count;
                }
            };
        }

        @Override
        public long bytesWhileOpen() {
            return 0;
        }
    }
}
