package org.shica.internal.data.clean;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.internal.data.BufferView;
import org.shica.testing.AnyBlock;

class CleanedBlocksTest {
    @Property(seed = "1", tries = 20)
    void aFilteredViewHasTheSameBitsInAnyBlock(@ForAll long seed, @ForAll boolean wide) {
        check(new Cleaning(-1, 0, 10, List.of(), 0, false), seed, wide, 0);
    }

    /** A whole run is fitted on the spot, and its sums are then taken in another order. */
    @Property(seed = "1", tries = 20)
    void aRegressedViewAgreesInAnyBlock(
            @ForAll long seed, @ForAll boolean wide, @ForAll boolean filtered, @ForAll boolean leavesGaps) {
        check(
                new Cleaning(2, 0, filtered ? 10 : 0, List.of(), 0, false, leavesGaps, false, false, ""),
                seed,
                wide,
                1e-12);
    }

    /** Three runs with a gap. A long view's first run takes several of the filter's chunks. */
    private static void check(Cleaning steps, long seed, boolean wide, double tolerance) {
        SplittableRandom random = new SplittableRandom(seed);
        int channels = wide ? 2100 : 3;
        Timeline runs = Timeline.ofRuns(List.of(wide ? 20L : 2500L, random.nextLong(1, 20), random.nextLong(10, 30)));
        int samples = (int) runs.samples();
        Span gap = new Span(0, random.nextInt(1, 12)).shifted(random.nextInt(samples - 12));
        BufferView noise = BufferView.of(
                "noise",
                DoubleBuffer.wrap(random.doubles((long) channels * samples).toArray()),
                samples);
        Timeline timeline = runs.withSamplingRate(100).alsoMissing(List.of(gap));
        ViewSource view = steps.apply(new BufferView(noise.info().withTimeline(timeline), noise.values()));
        double[] whole = AnyBlock.check(view::open, channels, samples, tolerance, seed);
        assertThat(Arrays.stream(whole).filter(Double::isNaN).count())
                .isEqualTo(
                        steps.leavesGaps() ? channels * view.info().timeline().missingSamples() : 0);
    }
}
