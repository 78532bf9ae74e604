package org.shica.internal.arithmetic.runtime;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.shica.Progress;

/** Shares the time of one fit out among its stages. A stage within a stage counts only once, for the inner one. */
public final class Stopwatch {
    /** The stages that fit.json names. */
    public enum Stage {
        READ(Progress.Stage.READ),
        COVARIANCE(Progress.Stage.COVARIANCE),
        EIGEN(Progress.Stage.EIGEN),
        OPTIMISE(Progress.Stage.OPTIMISE);

        private final Progress.Stage reported;

        Stage(Progress.Stage reported) {
            this.reported = reported;
        }
    }

    private static final ThreadLocal<Progress.Stage> CURRENT = ThreadLocal.withInitial(() -> Progress.Stage.OTHER);
    private static final String[] NAMES = {"read", "covariance", "eigen", "optimise"};

    private final long start = System.nanoTime();
    private final long[] nanos = new long[NAMES.length];
    private long counted;

    /** Returns the innermost stage that this thread is timing. */
    static Progress.Stage current() {
        return CURRENT.get();
    }

    @SuppressWarnings("EnumOrdinal") // An index into arrays of this class alone.
    public <T> T time(Stage stage, Supplier<T> work) {
        long before = System.nanoTime();
        long countedBefore = counted;
        Progress.Stage outer = current();
        CURRENT.set(stage.reported);
        T result;
        try (Events.Timed event = Events.stage(stage.reported, "")) {
            result = work.get();
        } finally {
            CURRENT.set(outer);
        }
        long own = System.nanoTime() - before - (counted - countedBefore);
        nanos[stage.ordinal()] += own;
        counted += own;
        return result;
    }

    public Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (int k = 0; k < NAMES.length; k++) {
            seconds.put(NAMES[k], nanos[k] / 1e9);
        }
        seconds.put("total", (System.nanoTime() - start) / 1e9);
        return seconds;
    }
}
