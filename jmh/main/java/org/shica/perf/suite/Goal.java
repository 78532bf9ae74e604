package org.shica.perf.suite;

import org.shica.perf.result.Numbers;

/**
 * A row of the goal table.
 *
 * @param basis the measurements behind the figure
 */
public record Goal(String what, String goal, String measured, String basis, Outcome outcome) {
    /** Whether the goal holds. */
    public enum Outcome {
        MET,
        MISSED,
        /** The row is for information. */
        NO_GOAL
    }

    static Goal of(String what, String goal, String measured, String basis, boolean met) {
        return new Goal(what, goal, measured, basis, met ? Outcome.MET : Outcome.MISSED);
    }

    /** Asks that our seconds be at most a multiple of a floor's. */
    static Goal within(String what, double most, double ours, double floor) {
        return of(
                what,
                "≤ " + Numbers.plain(most) + "×",
                Numbers.plain(ours / floor) + "×",
                times(ours, floor),
                ours / floor <= most);
    }

    /** Asks that our seconds be fewer than another's by a factor. */
    static Goal faster(String what, double least, double ours, double theirs) {
        return of(
                what,
                Numbers.plain(least) + "× faster",
                Numbers.plain(theirs / ours) + "× faster",
                times(ours, theirs),
                theirs / ours >= least);
    }

    Goal forInformation() {
        return new Goal(what, "", measured, basis, Outcome.NO_GOAL);
    }

    private static String times(double ours, double theirs) {
        return Numbers.time(ours) + " against " + Numbers.time(theirs);
    }
}
