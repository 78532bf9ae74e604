package org.shica.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.shica.Option;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.evaluation.Evaluation;
import org.shica.study.evaluation.EvaluationJson;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.report.EvaluationReport;

/** What {@code evaluate} is asked, by the command or by the worker, and its work. */
record EvaluateRequest(Arguments given, Shica base) {
    private static final String JSON = "evaluation.json";
    private static final String REPORT = "report.html";

    private static final Option<List<String>> METHODS = Option.list(
                    "method", "NAME", "One or several of the methods of `shica fit`.")
            .byDefault(Settings.METHOD.defaultText());
    private static final Option<List<String>> COMPONENTS = Option.list(
            "components",
            "N|auto",
            "One or several counts. Default: the smallest rank among the subjects, at most 20.");
    private static final Option<Integer> FOLDS =
            whole("folds", "The number of contiguous folds.").byDefault(5);
    private static final Option<Integer> SEGMENT =
            whole("segment", "The samples in a matched segment.").byDefault(9);
    private static final Option<Integer> SPLITS = whole(
                    "splits", "How often the subjects are split in two; 0 for never.")
            .byDefault(1);

    static final List<Option<?>> OPTIONS = List.of(METHODS, COMPONENTS, FOLDS, SEGMENT, SPLITS);

    /** {@link Evaluation} checks the range. */
    private static Option<Integer> whole(String name, String help) {
        return Option.of(name, Option.Kind.WORD, "N", "a whole number", Integer::valueOf, help);
    }

    /** Scores the methods, and writes the results to a folder. */
    EvaluationResult run(Input input, Path folder, boolean overwrite, boolean report) {
        Evaluation evaluation = Evaluation.of(candidates())
                .folds(given.get(FOLDS))
                .segment(given.get(SEGMENT))
                .splits(given.get(SPLITS));
        try (OutputFolder out = OutputFolder.prepare(folder, overwrite, JSON, REPORT);
                Study study = input.forFit(base).open();
                Views views = Views.of(study.sources())) {
            EvaluationResult result = evaluation.run(views);
            EvaluationResult recorded = withWarnings(result, study.warnings());
            EvaluationJson.write(recorded, out.file(JSON));
            if (report) {
                out.write(REPORT, file -> EvaluationReport.write(recorded, file));
            }
            out.commit();
            result.notes().forEach(input.console()::note);
            result.warnings().forEach(input.console()::warn);
            return result;
        }
    }

    private List<Shica> candidates() {
        List<Shica> each = given.get(METHODS).stream()
                .distinct()
                .map(name -> base.checkComponents(false).option(Settings.METHOD.name(), name))
                .toList();
        List<String> counts = given.find(COMPONENTS).orElse(List.of(Settings.COMPONENTS.defaultText()));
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
        for (Option<?> option : ignored(method)) {
            if (!option.equals(Settings.ALLOW_MISSING)
                    && all.stream().anyMatch(other -> !ignored(other).contains(option))) {
                reset = reset.option(option.name(), option.defaultText());
            }
        }
        return reset;
    }

    private static List<Option<?>> ignored(Shica method) {
        return Methods.ignored(Settings.of(method.options()));
    }

    private static EvaluationResult withWarnings(EvaluationResult result, List<String> fromReading) {
        List<String> all = Stream.concat(fromReading.stream(), result.warnings().stream())
                .map(Option::asFlags)
                .toList();
        return new EvaluationResult(
                result.viewNames(),
                result.samples(),
                result.folds(),
                result.segmentSamples(),
                result.scores(),
                all,
                result.notes().stream().map(Option::asFlags).toList());
    }
}
