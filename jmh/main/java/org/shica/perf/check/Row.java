package org.shica.perf.check;

import java.util.Collections;
import java.util.OptionalDouble;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;

/** One figure beside its baseline. */
record Row(String name, Figure.Kind kind, OptionalDouble baseline, OptionalDouble now, Status status) {
    /** With AVX2 BLAS in place of AVX-512, single forks on a busy machine gave 0.7 to 2.6 times the stored ratios. */
    private static final double UNLIKE_FACTOR = 3;

    enum Status {
        OK("ok"),
        REGRESSED("REGRESSED"),
        UNCONFIRMED("ok (slow in the first run only)"),
        ROUGHLY_OK("ok (roughly: unlike machine)"),
        NEW("not compared: not in the baseline"),
        UNLIKE_MACHINE("not compared: unlike machine"),
        NOT_MEASURED("not measured");

        final String text;

        Status(String text) {
            this.text = text;
        }

        boolean compared() {
            return this == OK || this == ROUGHLY_OK || this == REGRESSED || this == UNCONFIRMED;
        }
    }

    /** Compares the baseline's median with the best of this build's forks: a regression shows in all of them. */
    static Row compare(Figure figure, Machine machine, Snapshot baseline) {
        OptionalDouble before =
                baseline.find(figure.name()).stream().mapToDouble(Row::median).findFirst();
        double now = Collections.min(figure.values());
        Status status;
        if (before.isEmpty()) {
            status = Status.NEW;
        } else if (!isComparable(figure.kind(), machine, baseline.machine())) {
            status = Status.UNLIKE_MACHINE;
        } else if (figure.kind() == Figure.Kind.TIME && !machine.runsLike(baseline.machine())) {
            status = now <= UNLIKE_FACTOR * before.getAsDouble() ? Status.ROUGHLY_OK : Status.REGRESSED;
        } else {
            status = now <= figure.kind().limit(before.getAsDouble()) ? Status.OK : Status.REGRESSED;
        }
        return new Row(figure.name(), figure.kind(), before, OptionalDouble.of(now), status);
    }

    /** Returns the row of a baseline's figure that this run has no value for. */
    static Row unmeasured(Figure figure, Machine machine, Snapshot baseline) {
        Status status =
                isComparable(figure.kind(), machine, baseline.machine()) ? Status.NOT_MEASURED : Status.UNLIKE_MACHINE;
        return new Row(figure.name(), figure.kind(), OptionalDouble.of(median(figure)), OptionalDouble.empty(), status);
    }

    boolean regressed() {
        return status == Status.REGRESSED;
    }

    /** Returns what a second run makes of this row. */
    Row confirmedBy(Row second) {
        if (!regressed()) {
            return this;
        }
        return second.regressed() ? second : new Row(name, kind, second.baseline, second.now, Status.UNCONFIRMED);
    }

    private static boolean isComparable(Figure.Kind kind, Machine here, Machine there) {
        return switch (kind) {
            case SLOW_PATH, PASSES -> true;
            case BYTES, TIME -> here.compilesLike(there);
        };
    }

    private static double median(Figure figure) {
        return Measurement.median(figure.values());
    }
}
