package org.shica.internal.model;

import java.io.Serializable;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * By how many samples of the fit a subject responds later than the group. It belongs to the subject, and not to a recording.
 *
 * @param components what each component adds to that
 */
public record Latency(double subject, double[] components) implements Serializable {
    public static Latency none(int components) {
        return new Latency(0, new double[components]);
    }

    public boolean isNone() {
        return subject == 0 && !differs();
    }

    /** Returns whether any component has a delay of its own. */
    boolean differs() {
        return Vectors.maxAbs(components) > 0;
    }

    /** Returns each component's whole delay. */
    public double[] totals() {
        return Vectors.map(components, own -> subject + own);
    }
}
