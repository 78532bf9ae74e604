package org.shica.study.report;

import java.util.Comparator;
import java.util.List;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.report.internal.page.Words;

/** One of an evaluation's three scores: its name, how it is printed and which way is better. */
enum Measure {
    LEFT_OUT("Left-out R²", 1),
    MATCHING("Segment matching", 1),
    STABILITY("Split-half distance", -1);

    final String title;
    private final int direction;

    Measure(String title, int direction) {
        this.title = title;
        this.direction = direction;
    }

    /** Returns what was scored: "ShICA-J, 6 components". */
    static String label(MethodScores scores) {
        return scores.title() + ", " + Words.count(scores.components(), "component");
    }

    Score of(MethodScores scores) {
        return switch (this) {
            case LEFT_OUT -> scores.leftOutR2();
            case MATCHING -> scores.segmentMatching();
            case STABILITY -> scores.splitHalfDistance();
        };
    }

    String whichWay() {
        return direction > 0 ? "higher is better" : "lower is better";
    }

    String print(double value) {
        if (this == MATCHING) {
            return Words.percent(value);
        }
        return Math.abs(value) < 10 ? Words.fixed(value, 3) : Words.brief(value);
    }

    String printInterval(Score score) {
        return print(score.low()) + " to " + print(score.high());
    }

    /** Returns the candidates that have this score, the best first. */
    List<MethodScores> ranking(List<MethodScores> candidates) {
        return candidates.stream()
                .filter(scores -> of(scores).measured())
                .sorted(Comparator.comparingDouble(
                        scores -> -direction * of(scores).value()))
                .toList();
    }

    /** Returns whether the whole interval is better than a level. */
    boolean beats(Score score, double level) {
        return direction > 0 ? score.low() > level : score.high() < level;
    }

    /** Returns whether the whole interval is better than the whole of another. */
    boolean beats(Score score, Score other) {
        return beats(score, direction > 0 ? other.high() : other.low());
    }
}
