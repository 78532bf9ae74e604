package org.shica.internal.arithmetic.runtime;

import java.util.ArrayDeque;

/** An array on the heap for values on their way elsewhere. A thread gets its last ones back, which are still in cache. */
public record Staging(double[] values) implements AutoCloseable {
    private static final int MAX_KEPT = 1 << 19;
    private static final ThreadLocal<ArrayDeque<double[]>> KEPT = ThreadLocal.withInitial(ArrayDeque::new);

    /** Returns an array of this length or more, which holds anything. */
    public static Staging of(long length) {
        double[] kept = length > MAX_KEPT ? null : KEPT.get().poll();
        return new Staging(kept != null && kept.length >= length ? kept : new double[Math.toIntExact(length)]);
    }

    @Override
    public void close() {
        if (values.length <= MAX_KEPT) {
            KEPT.get().push(values);
        }
    }
}
