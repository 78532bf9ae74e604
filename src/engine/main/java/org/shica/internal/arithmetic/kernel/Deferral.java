package org.shica.internal.arithmetic.kernel;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps a short-lived process off the Vector API, whose code runs a hundred times slower until it is compiled, and
 * takes about a second of processor time to get there. Plain loops that give the same bits serve until they have lost
 * as much.
 */
public final class Deferral {
    /** The plain loops lose about 4 ns on each value. */
    private static final long VALUES = 250_000_000;

    /** A thread reports this many values at a time. */
    private static final int BATCH = 4_096;

    private static final AtomicLong REMAINING = new AtomicLong();

    private Deferral() {}

    /** Starts the deferral, for a process that runs one command and ends. */
    public static void begin() {
        REMAINING.set(VALUES);
    }

    /** Returns whether the plain loops should take these values, and counts them. */
    static boolean takes(int values, KernelScratch scratch) {
        if (REMAINING.get() <= 0) {
            return false;
        }
        scratch.deferred += values;
        if (scratch.deferred >= BATCH) {
            REMAINING.addAndGet(-scratch.deferred);
            scratch.deferred = 0;
        }
        return true;
    }
}
