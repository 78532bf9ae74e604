package org.shica.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.report.internal.page.Html;
import org.shica.study.report.internal.page.Page;
import org.shica.study.report.internal.page.Words;

/** Writes an evaluation as one web page that needs no network. */
public final class EvaluationReport {
    private EvaluationReport() {}

    /** Writes the page: the verdict, each method's scores with their intervals, and each subject's R². */
    public static void write(EvaluationResult result, Path file) throws IOException {
        Page page = new Page(
                "Evaluation on held-out data",
                String.join(
                        " · ",
                        Words.count(result.viewNames().size(), "subject"),
                        Words.count(result.samples(), "sample"),
                        Words.count(result.folds(), "fold")));
        page.add(new EvaluationVerdict(result).toHtml());
        page.section("Scores", Html.note(explanation(result)), new ScoreTable(result.scores()).toHtml());
        ScoreCharts charts = new ScoreCharts(page, result);
        charts.addByComponentCount();
        charts.addBySubject();
        page.section(
                "Methods",
                Html.div(
                        "columns wide",
                        Html.of("p", methods(result)).styled("card methods"),
                        settings(result.scores())));
        page.write(file);
    }

    private static String explanation(EvaluationResult result) {
        return "Left-out R² is the share of a subject's held-out variance that the other subjects predict. Segment"
                + " matching is how often " + result.segmentSamples() + " held-out samples of the others' response are"
                + " found in a subject. The split-half distance compares the components of two halves of the subjects."
                + " Bars are 95% intervals, dashed lines are chance, and the best of each column is bold.";
    }

    private static String methods(EvaluationResult result) {
        List<String> methods =
                result.scores().stream().map(MethodScores::title).distinct().toList();
        return "We evaluated " + Words.list(methods) + " on the recordings of "
                + Words.count(result.viewNames().size(), "subject") + ", in " + result.folds()
                + " contiguous folds of time. Centring, scaling, reduction and unmixing were learned on the training"
                + " part alone. On the held-out part, each subject was predicted from the others and scored by R² per"
                + " channel, and segments of " + result.segmentSamples() + " samples of the others' response were"
                + " located in its components by maximum correlation. Stability is the distance between the matched"
                + " components of two halves of the subjects. Intervals are 95% bootstrap intervals over subjects,"
                + " or over components for stability.";
    }

    /** Lists each option once, with all the values that were tried. */
    private static Html settings(List<MethodScores> scores) {
        Map<String, Set<String>> tried = new LinkedHashMap<>();
        for (MethodScores score : scores) {
            score.settings()
                    .forEach((option, value) -> tried.computeIfAbsent(option, unseen -> new LinkedHashSet<>())
                            .add(value));
        }
        Map<String, String> settings = new LinkedHashMap<>();
        tried.forEach((option, values) -> settings.put(option, String.join(", ", values)));
        return Html.card("Settings", Html.facts(settings));
    }
}
