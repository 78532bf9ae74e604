package org.shica.study.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Shica;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.formats.OutputFolder;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.output.FitOutputs;

/** Makes pages for the tests to read. */
final class Pages {
    private Pages() {}

    /** Returns the path of the report. */
    static Path write(FitOutputs outputs, Path folder) {
        try (OutputFolder out = FitOutputs.prepare(folder, true)) {
            outputs.writeTo(out);
            out.commit();
        }
        return folder.resolve("report.html");
    }

    /** Fits m × channels × n, and returns the verdict's words. */
    static String verdictOn(Shica method, double[][][] arrays, Path folder) throws IOException {
        try (Views views = Views.copyOf(arrays)) {
            return verdictOf(write(FitOutputs.of(method.checkComponents(true).fit(views), views), folder));
        }
    }

    static String verdictOf(Path page) throws IOException {
        String html = Files.readString(page);
        int start = html.indexOf("<h2>", html.indexOf("id=\"verdict\""));
        return html.substring(start, html.indexOf("</section>", start)).replaceAll("<[^>]*>", "");
    }

    /** Gives the views these names, and all of them these channel names. */
    static Views named(Views views, List<String> viewNames, List<String> channelNames) {
        List<ViewInfo> infos = IntStream.range(0, views.count())
                .mapToObj(i -> views.source(i).info().withName(viewNames.get(i)).withChannelNames(channelNames))
                .toList();
        return views.describedBy(infos);
    }

    /** Returns the scores of a method on three views, with these R² and an interval of 0.02 to each side. */
    static MethodScores scores(String method, int components, double... leftOut) {
        double mean = Arrays.stream(leftOut).average().orElseThrow();
        return new MethodScores(
                method,
                components,
                Shica.ml().options(),
                new Score(
                        mean,
                        mean - 0.02,
                        mean + 0.02,
                        0,
                        Arrays.stream(leftOut).boxed().toList()),
                new Score(0.1 + mean, 0.05 + mean, 0.15 + mean, 0.02, List.of()),
                new Score(Double.NaN, Double.NaN, Double.NaN, Double.NaN, List.of()),
                true,
                0.25);
    }

    static Path evaluation(Path folder, List<String> views, MethodScores... scores) throws IOException {
        Path page = folder.resolve("report.html");
        EvaluationReport.write(new EvaluationResult(views, 500, 5, 9, List.of(scores), List.of()), page);
        return page;
    }
}
