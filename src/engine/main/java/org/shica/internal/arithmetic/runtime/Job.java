package org.shica.internal.arithmetic.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One batch of numbered tasks, which threads claim in order. Its starter never waits for a helper to turn up. */
final class Job {
    private static final int SPINS = 4_000;
    private static final long NAP_NANOS = 50_000;

    private final int count;
    private final int slots;
    private final Workers.Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger nextSlot = new AtomicInteger(1);
    private final AtomicInteger busyHelpers = new AtomicInteger();
    private int failedIndex = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Job(int count, int slots, Workers.Task task) {
        this.count = count;
        this.slots = slots;
        this.task = task;
    }

    int wantedHelpers() {
        return Math.min(slots, count - next.get()) - 1;
    }

    /** Runs one task, and returns false if none was left. */
    boolean runNext(int slot) {
        int index = next.getAndIncrement();
        if (index >= count) {
            return false;
        }
        try {
            task.run(index, slot);
        } catch (RuntimeException | Error e) {
            fail(index, e);
        }
        return true;
    }

    /** Runs tasks on a helper's thread until none is left. */
    void assist() {
        int slot = nextSlot.getAndIncrement();
        busyHelpers.incrementAndGet();
        try {
            boolean more = slot < slots;
            while (more) {
                more = runNext(slot);
            }
        } finally {
            busyHelpers.decrementAndGet();
        }
    }

    /** Waits for running tasks, interrupted or not, since they use memory that the caller is about to free. */
    void finish() {
        for (int spins = 0; busyHelpers.get() > 0; spins++) {
            if (spins < SPINS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
        rethrow();
    }

    private synchronized void fail(int index, Throwable cause) {
        next.set(count);
        if (index < failedIndex) {
            failedIndex = index;
            failure = cause;
        }
    }

    private synchronized void rethrow() {
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure instanceof Error error) {
            throw error;
        }
    }
}
