package org.shica.study.report;

import java.util.List;
import java.util.stream.IntStream;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.report.internal.page.Grade;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Verdict;
import org.shica.study.report.internal.page.Words;

/** Says which method did best on each score, whether that beats chance, and whether the lead is clear. */
final class EvaluationVerdict {
    private final EvaluationResult result;
    private final Verdict verdict = new Verdict();

    EvaluationVerdict(EvaluationResult result) {
        this.result = result;
    }

    Html toHtml() {
        for (Measure measure : Measure.values()) {
            judge(measure);
        }
        judgeConvergence();
        List<MethodScores> ranking = Measure.LEFT_OUT.ranking(result.scores());
        if (ranking.isEmpty() || !beatsChance(Measure.LEFT_OUT, ranking.get(0))) {
            return verdict.toHtml(
                    Grade.BAD, "No fit predicts a left-out subject better than chance.", result.warnings());
        }
        MethodScores best = ranking.get(0);
        judgeSubjects(best.leftOutR2());
        String headline = best.title() + " with " + Words.count(best.components(), "component")
                + " predicts a left-out subject " + standing(ranking);
        return verdict.toHtml(Grade.GOOD, headline, result.warnings());
    }

    private static String standing(List<MethodScores> ranking) {
        if (ranking.size() == 1) {
            return "better than chance.";
        }
        return rivals(Measure.LEFT_OUT, ranking).isEmpty() ? "best." : "best, but not by a clear margin.";
    }

    /** Returns the other candidates whose intervals reach the leader's, the best first. */
    private static List<String> rivals(Measure measure, List<MethodScores> ranking) {
        Score leader = measure.of(ranking.get(0));
        return ranking.stream()
                .skip(1)
                .filter(other -> !measure.beats(leader, measure.of(other)))
                .map(Measure::label)
                .toList();
    }

    private void judge(Measure measure) {
        List<MethodScores> ranking = measure.ranking(result.scores());
        if (ranking.isEmpty()) {
            verdict.add(Grade.INFO, measure.title + ":", "these data do not allow it to be measured.");
            return;
        }
        MethodScores best = ranking.get(0);
        Score score = measure.of(best);
        boolean real = beatsChance(measure, best);
        String detail = Measure.label(best) + (ranking.size() > 1 ? ", leads with " : ", scores ")
                + measure.print(score.value()) + " (" + measure.printInterval(score) + "), which is "
                + (real ? "" : "not clearly ") + "better than chance (" + measure.print(score.chance()) + ").";
        if (ranking.size() > 1) {
            List<String> rivals = rivals(measure, ranking);
            detail += rivals.isEmpty()
                    ? " No other interval reaches its own."
                    : " Its interval overlaps " + (rivals.size() == 1 ? "that" : "those") + " of "
                            + String.join("; ", rivals) + ".";
        }
        verdict.add(real ? Grade.GOOD : Grade.CAUTION, measure.title + ":", detail);
    }

    private void judgeConvergence() {
        List<String> unconverged = result.scores().stream()
                .filter(scores -> !scores.converged())
                .map(MethodScores::title)
                .distinct()
                .toList();
        if (!unconverged.isEmpty()) {
            verdict.add(Grade.CAUTION, "Not every fit converged:", "see " + Words.list(unconverged) + " below.");
        }
    }

    private void judgeSubjects(Score leftOut) {
        List<String> names = Words.shortNames(result.viewNames());
        List<String> unpredicted = IntStream.range(0, leftOut.parts().size())
                .filter(i -> leftOut.parts().get(i) <= leftOut.chance())
                .mapToObj(names::get)
                .toList();
        if (!unpredicted.isEmpty()) {
            verdict.add(Grade.CAUTION, "Not predicted better than chance:", Words.list(unpredicted) + ".");
        }
    }

    private static boolean beatsChance(Measure measure, MethodScores scores) {
        return measure.beats(measure.of(scores), measure.of(scores).chance());
    }
}
