package org.shica.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.shica.Confounds;
import org.shica.Timeline;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.testing.AnyBlock;

/** The reference for stretches is the list of their samples, with -1 in the gaps. */
class StretchesTest {
    private static final int N = 40;

    @Property(seed = "1", tries = 100)
    void selectingLooksSamplesUp(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Span> outer = spans(random, N);
        int[] samples = listed(outer);
        List<Span> inner = spans(random, samples.length);
        Stretches stretches = Stretches.of(outer);
        assertThat(stretches.samples()).isEqualTo(samples.length);
        assertThat(listed(stretches.spans())).isEqualTo(samples);
        assertThat(listed(stretches.select(Stretches.of(inner)).spans()))
                .isEqualTo(Arrays.stream(listed(inner))
                        .map(t -> t < 0 ? -1 : samples[t])
                        .toArray());
    }

    @Property(seed = "1", tries = 100)
    void valuesConfoundsEventsAndGapsMoveTogether(@ForAll long seed) {
        List<Span> spans = spans(new SplittableRandom(seed), N);
        int[] samples = listed(spans);
        int n = samples.length;
        ViewSource view = SampleRange.of(counting(), Stretches.of(spans), List.of(new Segment(0, n, 0, "")));
        double[] expected =
                Arrays.stream(samples).mapToDouble(t -> t < 0 ? Double.NaN : t).toArray();
        assertThat(Arrays.copyOf(AnyBlock.check(view::open, 2, n, 0, seed), n)).isEqualTo(expected);
        assertThat(view.info().confounds().column("t")).isEqualTo(expected);
        Timeline timeline = view.info().timeline();
        assertThat(listed(timeline.missing()))
                .isEqualTo(IntStream.range(0, n)
                        .filter(t -> samples[t] < 0 || samples[t] / 4 == 3)
                        .toArray());
        assertThat(timeline.events().stream()
                        .mapToInt(event -> (int) event.onset())
                        .toArray())
                .isEqualTo(IntStream.range(0, n).filter(t -> samples[t] == 30).toArray());
    }

    @Property(seed = "1", tries = 30)
    void aSliceAndTheRestReadInAnyBlock(
            @ForAll @IntRange(max = 20) int from, @ForAll @IntRange(min = 21, max = N - 1) int to) {
        Views views = Views.of(List.of(counting()));
        int n = to - from;
        assertThat(AnyBlock.check(views.slice(from, to).source(0)::open, 2, n, 0, to))
                .startsWith(IntStream.range(from, to).asDoubleStream().toArray());
        assertThat(AnyBlock.check(views.excluding(from, to).source(0)::open, 2, N - n, 0, to))
                .startsWith(IntStream.range(0, N)
                        .filter(t -> t < from || t >= to)
                        .asDoubleStream()
                        .toArray());
    }

    @Property(seed = "1", tries = 60)
    void aRunThatIsMovedTakesNothingFromItsNeighbours(@ForAll @IntRange(min = -15, max = 15) int lag) {
        Span run = new Span(10, 20);
        assertThat(listed(Stretches.window(run.shifted(lag), run)))
                .isEqualTo(IntStream.range(10 + lag, 20 + lag)
                        .map(t -> t >= 10 && t < 20 ? t : -1)
                        .toArray());
    }

    @Property(seed = "1", tries = 100)
    void presenceKnowsWhoLacksEachSample(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        BitSet[] missing = new BitSet[3];
        Arrays.setAll(missing, i -> Spans.bits(spans(random, N).subList(0, random.nextInt(3)), 0, N));
        List<Span> spans = spans(random, N);
        int[] samples = listed(spans);
        Presence presence = new Presence(N, missing).select(Stretches.of(spans));
        List<BitSet> absent = new ArrayList<>();
        for (int t = 0; t < samples.length; t++) {
            absent.add(new BitSet());
            for (int i = 0; i < missing.length; i++) {
                absent.get(t).set(i, samples[t] < 0 || missing[i].get(samples[t]));
                assertThat(presence.has(i, t)).isEqualTo(!absent.get(t).get(i));
            }
        }
        for (int t = 0; t < samples.length; t++) {
            int end = t;
            while (end < samples.length && absent.get(end).equals(absent.get(t))) {
                end++;
            }
            int pattern = presence.pattern(presence.stretchAt(t));
            assertThat(presence.end(presence.stretchAt(t))).isEqualTo(end);
            assertThat(presence.absent(pattern)).isEqualTo(absent.get(t));
            assertThat(Math.round(presence.patternShares()[pattern] * samples.length))
                    .isEqualTo(absent.stream().filter(absent.get(t)::equals).count());
        }
        assertThat(presence.patterns()).isEqualTo(absent.stream().distinct().count());
        assertThat(presence.isComplete()).isEqualTo(absent.stream().allMatch(BitSet::isEmpty));
        assertThat(Math.round(presence.share(0, 1) * samples.length))
                .isEqualTo(absent.stream()
                        .filter(views -> views.get(0, 2).isEmpty())
                        .count());
    }

    @Test
    void newRunsLeaveOtherSegmentsAsTheyWere() {
        Timeline epochs = Timeline.ofRuns(List.of(30L))
                .withSegments(
                        List.of(new Segment(0, 10, -1, "a"), new Segment(0, 10, -1, "b"), new Segment(1, 10, -1, "c")));
        assertThat(epochs.withRunsAt(List.of(-2L, 4L, 30L)).segments())
                .containsExactly(
                        new Segment(0, 4, -1, "a"),
                        new Segment(1, 6, 0, "a"),
                        new Segment(1, 10, -1, "b"),
                        new Segment(2, 10, -1, "c"));
    }

    /** Two channels. The first, and a confound, count the samples; 12 to 15 are declared missing. */
    private static ViewSource counting() {
        double[] values = IntStream.range(0, 2 * N).asDoubleStream().toArray();
        BufferView view = BufferView.of("counting", DoubleBuffer.wrap(values), N);
        Timeline timeline = view.info()
                .timeline()
                .alsoMissing(List.of(new Span(12, 16)))
                .withEvents(List.of(new Event("mark", 30.25, 0)));
        return new BufferView(
                view.info().withTimeline(timeline).withConfounds(Confounds.of(Map.of("t", Arrays.copyOf(values, N)))),
                view.values());
    }

    /** Spans that may be gaps, be empty, overlap or follow on. The last has a sample. */
    private static List<Span> spans(SplittableRandom random, int samples) {
        List<Span> spans = new ArrayList<>();
        for (long end = 0; spans.size() < 6; ) {
            long from = random.nextBoolean() ? end : random.nextInt(samples);
            spans.add(
                    random.nextInt(4) == 0
                            ? Stretches.gap(random.nextInt(4))
                            : new Span(from, random.nextLong(from, samples + 1)));
            end = spans.get(spans.size() - 1).to();
        }
        spans.add(new Span(0, 1));
        return spans;
    }

    private static int[] listed(List<Span> spans) {
        return spans.stream()
                .flatMapToLong(span -> LongStream.range(span.from(), span.to()))
                .mapToInt(t -> (int) Math.max(t, -1))
                .toArray();
    }
}
