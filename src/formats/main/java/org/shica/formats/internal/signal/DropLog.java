package org.shica.formats.internal.signal;

import java.util.BitSet;

/**
 * What a recording's epochs say of all the events from which they were chosen.
 *
 * @param events their number; 0 if unknown
 * @param ignored those that were passed over for no stated reason: other events, or trials left out by indexing
 */
public record DropLog(int events, BitSet ignored) {
    /** Says nothing. */
    public static final DropLog NONE = new DropLog(0, new BitSet());

    /** Returns the log of two parts of one recording. */
    public DropLog and(DropLog other) {
        BitSet both = (BitSet) ignored.clone();
        both.and(other.ignored);
        return new DropLog(Math.max(events, other.events), both);
    }
}
