package org.shica.perf.check;

import java.util.List;

/**
 * A cost that the check watches. Less is better.
 *
 * @param values one, or for a time one for each fork
 */
public record Figure(String name, Kind kind, List<Double> values) {
    /** What is counted, and by how much it may grow. */
    public enum Kind {
        /** 1 if a fast path is off, 0 if it is on. */
        SLOW_PATH(1, 0),
        /** Passes over the data. Another processor rounds differently, and so converges by another way. */
        PASSES(1.2, 0),
        /** Bytes of heap. The JIT compiler does not always remove the same few small objects. */
        BYTES(1.2, 2048),
        /** A time, divided by that of its floor. */
        TIME(1.25, 0);

        private final double factor;
        private final double slack;

        Kind(double factor, double slack) {
            this.factor = factor;
            this.slack = slack;
        }

        double limit(double baseline) {
            return factor * baseline + slack;
        }
    }

    static Figure of(String name, Kind kind, double value) {
        return new Figure(name, kind, List.of(value));
    }
}
