package org.shica.internal.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which views are missing at which samples, as stretches of time with one pattern each. Immutable. */
public final class Presence implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long samples;
    private final BitSet[] missing;
    private final int[] starts;
    private final int[] patternOfStretch;
    private final List<BitSet> patterns = new ArrayList<>();

    /** Takes each view's missing samples. */
    public Presence(long samples, BitSet[] missing) {
        this.samples = samples;
        this.missing = missing;
        BitSet changes = new BitSet();
        changes.set(0);
        for (BitSet gaps : missing) {
            for (int from = gaps.nextSetBit(0); from >= 0; from = gaps.nextSetBit(gaps.nextClearBit(from))) {
                changes.set(from);
                changes.set(gaps.nextClearBit(from));
            }
        }
        if (samples < changes.length()) {
            changes.clear((int) samples);
        }
        starts = new int[changes.cardinality()];
        patternOfStretch = new int[starts.length];
        Map<BitSet, Integer> known = new HashMap<>();
        for (int k = 0, t = 0; k < starts.length; k++, t = changes.nextSetBit(t + 1)) {
            BitSet absent = new BitSet();
            for (int i = 0; i < missing.length; i++) {
                absent.set(i, missing[i].get(t));
            }
            Integer earlier = known.putIfAbsent(absent, patterns.size());
            starts[k] = t;
            patternOfStretch[k] = earlier != null ? earlier : patterns.size();
            if (earlier == null) {
                patterns.add(absent);
            }
        }
    }

    public static Presence complete(int views, long samples) {
        BitSet[] none = new BitSet[views];
        Arrays.fill(none, new BitSet());
        return new Presence(samples, none);
    }

    public boolean isComplete() {
        return patterns.size() == 1 && patterns.get(0).isEmpty();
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
        for (int k = 0; k < starts.length; k++) {
            shares[patternOfStretch[k]] += (double) (end(k) - starts[k]) / samples;
        }
        return shares;
    }

    /** Returns the views that a pattern lacks. Nobody writes to the set. */
    public BitSet absent(int pattern) {
        return patterns.get(pattern);
    }

    public int stretchAt(long sample) {
        int found = Arrays.binarySearch(starts, (int) Math.min(sample, Integer.MAX_VALUE));
        return found >= 0 ? found : -found - 2;
    }

    /** Returns the first sample after a stretch. */
    public long end(int stretch) {
        return stretch + 1 < starts.length ? starts[stretch + 1] : samples;
    }

    public int pattern(int stretch) {
        return patternOfStretch[stretch];
    }

    /** Returns the presence at these samples, in their order. */
    public Presence select(Stretches kept) {
        return new Presence(
                kept.samples(), Arrays.stream(missing).map(kept::marks).toArray(BitSet[]::new));
    }

    /** Returns the presence in blocks of one length, joined in the order given. */
    public Presence blocks(long[] firstSamples, int length) {
        return select(Stretches.blocks(firstSamples, length));
    }
}
