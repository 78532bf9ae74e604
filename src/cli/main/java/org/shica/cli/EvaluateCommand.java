package org.shica.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.shica.Shica;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.evaluation.Evaluation;
import org.shica.study.evaluation.EvaluationJson;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import org.shica.study.report.EvaluationReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Compare methods on held-out data, and write evaluation.json and report.html.")
final class EvaluateCommand extends Subcommand {
    private static final String JSON = "evaluation.json";
    private static final String REPORT = "report.html";

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(
            names = "--method",
            paramLabel = "NAME",
            split = ",",
            defaultValue = "ml",
            description = "One or several of the methods of `shica fit`. Default: ml.")
    private List<String> methods = new ArrayList<>();

    @Option(
            names = "--components",
            paramLabel = "N|auto",
            split = ",",
            description = "One or several counts. Default: the smallest rank among the subjects, at most 20.")
    private List<String> components = new ArrayList<>();

    @Option(names = "--folds", paramLabel = "N", description = "The number of contiguous folds. Default: 5.")
    private int folds = 5;

    @Option(names = "--segment", paramLabel = "N", description = "The samples in a matched segment. Default: 9.")
    private int segment = 9;

    @Option(
            names = "--splits",
            paramLabel = "N",
            description = "How often the subjects are split in two; 0 for never. Default: 1.")
    private int splits = 1;

    @Mixin
    private final FitOptions fit = new FitOptions(Settings.METHOD, Settings.COMPONENTS, Settings.CHECK_COMPONENTS);

    @Mixin
    private final InputOptions input = new InputOptions();

    @Option(names = "--no-report", description = "Do not write report.html.")
    private boolean noReport;

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    @Override
    int run(Console console) {
        Evaluation evaluation = Evaluation.of(candidates())
                .folds(folds)
                .segment(segment)
                .splits(splits)
                .resources(limits.resources(console, output));
        try (OutputFolder out = output.prepare(JSON, REPORT);
                Study study = input.open(console, fit.allowsMissing());
                Views views = Views.of(study.sources())) {
            EvaluationResult result = evaluation.run(views);
            EvaluationResult recorded = withWarnings(result, study.warnings());
            EvaluationJson.write(recorded, out.file(JSON));
            if (!noReport) {
                out.write(REPORT, file -> EvaluationReport.write(recorded, file));
            }
            out.commit();
            result.notes().forEach(console::note);
            result.warnings().forEach(console::warn);
            console.summary("%s", table(result));
            console.summary("In brackets: 95%% intervals. The results are in %s.", output.folder());
            return fit.status(result.scores().stream().allMatch(MethodScores::converged));
        }
    }

    private List<Shica> candidates() {
        List<Shica> each = methods.stream()
                .distinct()
                .map(name -> fit.configured().option(Settings.METHOD.name(), name))
                .toList();
        List<String> counts = components.isEmpty() ? List.of(Settings.COMPONENTS.defaultText()) : components;
        return each.stream()
                .map(method -> beside(each, method))
                .flatMap(method ->
                        counts.stream().distinct().map(count -> method.option(Settings.COMPONENTS.name(), count)))
                .toList();
    }

    /**
     * An option that some of the methods take is meant for those alone. If none takes it, each refuses it as in a fit.
     * Missing samples are a matter of the data, so every method must take those.
     */
    private static Shica beside(List<Shica> all, Shica method) {
        Shica reset = method;
        for (org.shica.Option<?> option : ignored(method)) {
            if (!option.equals(Settings.ALLOW_MISSING)
                    && all.stream().anyMatch(other -> !ignored(other).contains(option))) {
                reset = reset.option(option.name(), option.defaultText());
            }
        }
        return reset;
    }

    private static List<org.shica.Option<?>> ignored(Shica method) {
        return Methods.ignored(Settings.of(method.options()));
    }

    private static EvaluationResult withWarnings(EvaluationResult result, List<String> fromReading) {
        List<String> all = Stream.concat(fromReading.stream(), result.warnings().stream())
                .map(org.shica.Option::asFlags)
                .toList();
        return new EvaluationResult(
                result.viewNames(),
                result.samples(),
                result.folds(),
                result.segmentSamples(),
                result.scores(),
                all,
                result.notes().stream().map(org.shica.Option::asFlags).toList());
    }

    private static Table table(EvaluationResult result) {
        Table table = new Table()
                .row("method", "p", "left-out R2", "segments found", "chance", "split-half distance", "chance");
        for (MethodScores scores : result.scores()) {
            Score matching = scores.segmentMatching();
            Score stability = scores.splitHalfDistance();
            table.row(
                    scores.method(),
                    scores.components(),
                    cell(scores.leftOutR2()),
                    cell(matching),
                    number(matching.chance()),
                    cell(stability),
                    number(stability.chance()));
        }
        return table;
    }

    private static String cell(Score score) {
        return score.measured()
                ? number(score.value()) + " [" + number(score.low()) + ", " + number(score.high()) + "]"
                : "-";
    }

    private static String number(double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, Math.abs(value) < 100 ? "%.3f" : "%.1e", value);
    }
}
