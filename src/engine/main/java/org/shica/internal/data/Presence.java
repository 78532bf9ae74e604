package org.shica.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shica.Finding;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.internal.plan.Phrases;

/** Which views are missing at which samples, as stretches of time with one pattern each. Immutable. */
public final class Presence implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A scanner settles within this many frames. */
    private static final int MAX_UNSTEADY = 10;

    private final long samples;
    private final BitSet[] missing;
    /** Each stretch's first sample, and then the number of samples. */
    private final long[] borders;

    private final int[] patternOfStretch;
    private final List<BitSet> patterns;

    /** Takes each view's missing samples. */
    public Presence(long samples, BitSet[] missing) {
        this.samples = samples;
        this.missing = missing;
        LongStream changes = Arrays.stream(missing)
                .flatMap(gaps -> Spans.of(gaps, 0).stream())
                .flatMapToLong(gap -> LongStream.of(gap.from(), gap.to()));
        borders = LongStream.concat(LongStream.of(0, samples), changes)
                .sorted()
                .distinct()
                .toArray();
        patternOfStretch = new int[borders.length - 1];
        Map<BitSet, Integer> known = new LinkedHashMap<>();
        for (int k = 0; k < patternOfStretch.length; k++) {
            BitSet absent = new BitSet();
            for (int i = 0; i < missing.length; i++) {
                absent.set(i, !has(i, borders[k]));
            }
            patternOfStretch[k] = known.computeIfAbsent(absent, unseen -> known.size());
        }
        patterns = List.copyOf(known.keySet());
    }

    public static Presence complete(int views, long samples) {
        BitSet[] none = new BitSet[views];
        Arrays.fill(none, new BitSet());
        return new Presence(samples, none);
    }

    public boolean isComplete() {
        return patterns.stream().allMatch(BitSet::isEmpty);
    }

    /** Returns the share of the samples that a view has. */
    public double share(int view) {
        return 1 - (double) missing[view].cardinality() / samples;
    }

    /** Returns the share of the samples that two views both have. */
    public double share(int view, int other) {
        BitSet either = (BitSet) missing[view].clone();
        either.or(missing[other]);
        return 1 - (double) either.cardinality() / samples;
    }

    public boolean has(int view, long sample) {
        return sample >= missing[view].length() || !missing[view].get((int) sample);
    }

    public int patterns() {
        return patterns.size();
    }

    /** Returns the share of the samples that each pattern covers. */
    public double[] patternShares() {
        double[] shares = new double[patterns.size()];
        for (int k = 0; k < patternOfStretch.length; k++) {
            shares[patternOfStretch[k]] += (double) (end(k) - borders[k]) / samples;
        }
        return shares;
    }

    /** Returns the views that a pattern lacks. Nobody writes to the set. */
    public BitSet absent(int pattern) {
        return patterns.get(pattern);
    }

    public int stretchAt(long sample) {
        return Math.min(Spans.indexOf(borders, sample), patternOfStretch.length - 1);
    }

    /** Returns the first sample after a stretch. */
    public long end(int stretch) {
        return borders[stretch + 1];
    }

    public int pattern(int stretch) {
        return patternOfStretch[stretch];
    }

    /** Returns the presence at these samples, in their order. */
    public Presence select(Stretches kept) {
        return new Presence(
                kept.samples(), Arrays.stream(missing).map(kept::missing).toArray(BitSet[]::new));
    }

    /** Names the samples that no view has. Frames before a scanner's steady state are a matter of course. */
    public Optional<Finding> unobserved(Timeline timeline) {
        List<Span> spans = Spans.joined(IntStream.range(0, patternOfStretch.length)
                .filter(k -> absent(pattern(k)).cardinality() == missing.length)
                .mapToObj(k -> new Span(borders[k], end(k)))
                .toList());
        long[] starts = timeline.borders();
        boolean usual = spans.stream()
                .allMatch(span -> span.samples() <= MAX_UNSTEADY && Arrays.binarySearch(starts, span.from()) >= 0);
        return spans.isEmpty()
                ? Optional.empty()
                : Optional.of(Finding.of(
                        usual ? Finding.Code.BAD_SPANS : Finding.Code.UNOBSERVED,
                        "No subject has " + Phrases.times(timeline, spans)
                                + ". The sources are 0 there, which is no estimate. Leave that time out of any analysis: it is "
                                + spans.stream().mapToLong(Span::samples).sum() + " of the " + samples + " samples."));
    }
}
