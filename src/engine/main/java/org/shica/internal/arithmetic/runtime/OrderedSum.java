package org.shica.internal.arithmetic.runtime;

import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shica.CancelledException;

/** Adds arrays in the order of their numbers, in whatever order they arrive, with a bounded number of them alive. */
final class OrderedSum {
    private static final int LARGE = 1 << 18;

    private final double[] total;
    private final double[] @Nullable [] waiting;
    private final ArrayDeque<double[]> spare = new ArrayDeque<>();
    private int next;
    private boolean abandoned;

    OrderedSum(int length, int threads) {
        total = new double[length];
        waiting = new double[length > LARGE ? threads + 1 : 8 * threads][];
    }

    /** Returns zeros for a term to add to, once it is not too far ahead, or null if the sum was abandoned. */
    synchronized double @Nullable [] begin(int index) {
        while (index >= next + waiting.length && !abandoned) {
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancelledException();
            }
        }
        if (abandoned) {
            return null;
        }
        return index == 0 ? total : spare.isEmpty() ? new double[total.length] : spare.pop();
    }

    synchronized void commit(int index, double[] partial) {
        waiting[index % waiting.length] = partial;
        for (double[] ready = waiting[next % waiting.length]; ready != null; ready = waiting[next % waiting.length]) {
            if (next > 0) {
                for (int k = 0; k < total.length; k++) {
                    total[k] += ready[k];
                }
                Arrays.fill(ready, 0);
                spare.push(ready);
            }
            waiting[next++ % waiting.length] = null;
        }
        notifyAll();
    }

    synchronized void abandon() {
        abandoned = true;
        notifyAll();
    }

    synchronized double[] total() {
        return total;
    }
}
