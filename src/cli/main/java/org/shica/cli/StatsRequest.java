package org.shica.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.study.stats.Contrast;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.Events;
import org.shica.study.stats.Regressor;
import org.shica.study.stats.RegressorResponse;
import org.shica.study.stats.Statistics;

/** What {@code stats} is asked, by the command or by the worker. */
record StatsRequest(Arguments given) {
    private static final Option<File> REGRESSORS = Option.file(
            "regressors", "A table with a named column for each feature of the stimulus, and a row for each sample.");
    private static final Option<File> EVENTS = Option.file(
                    "events", "Test each kind of event: the recordings' own, or those of a BIDS table.")
            .orAuto();
    private static final Option<Boolean> HRF =
            Option.flag("hrf", "Convolve regressors and events with the canonical haemodynamic response.");
    private static final Option<List<Double>> LAGS = Option.of(
            "lags",
            Option.Kind.WORD,
            "FROM,TO",
            "the first and the last delay, in seconds",
            text -> seconds(text, 1),
            "Try the delays in this range of seconds, or just one delay.");
    private static final Option<File> PARTICIPANTS =
            Option.file("participants", "A table of the subjects, such as participants.tsv.");
    private static final Option<List<String>> BY =
            Option.list("by", "COLUMN", "Its columns to test the subjects against: groups, or a quantity.");
    private static final Option<List<String>> ADJUST =
            Option.list("adjust", "COLUMN", "Its columns that those tests allow for, such as age and motion.");
    private static final Option<List<String>> CONTRAST = Option.of(
            "contrast",
            Option.Kind.WORD,
            "A,B",
            "the names of two conditions, such as deviant,standard",
            StatsRequest::pair,
            "Test where and when condition A differs from B, and measure each subject's amplitudes.");
    private static final Option<List<Double>> BETWEEN = Option.of(
            "between",
            Option.Kind.WORD,
            "FROM,TO",
            "the first and the last time, in seconds",
            text -> seconds(text, 2),
            "Keep the contrast and its amplitudes within these seconds.");
    private static final Option<Double> AGREEMENT_WINDOW = Option.positive(
            "agreement-window", "SECONDS", "Give the agreement between subjects over time, in windows of this length.");

    static final List<Option<?>> OPTIONS =
            List.of(REGRESSORS, EVENTS, HRF, LAGS, CONTRAST, BETWEEN, AGREEMENT_WINDOW, PARTICIPANTS, BY, ADJUST);

    StatsRequest {
        if ((given.get(HRF) || given.find(LAGS).isPresent())
                && given.find(REGRESSORS).isEmpty()
                && given.find(EVENTS).isEmpty()) {
            throw new InvalidInputException(
                    "Option 'hrf' and option 'lags' have nothing to act on. Give option 'regressors' or option"
                            + " 'events'.");
        } else if (given.find(PARTICIPANTS).isPresent() != given.find(BY).isPresent()) {
            throw new InvalidInputException(
                    "Option 'participants' and option 'by' go together. Give the table, and the column to test.");
        } else if (given.find(ADJUST).isPresent() && given.find(BY).isEmpty()) {
            throw new InvalidInputException(
                    "Option 'adjust' has no test to act on. Give option 'participants' and option 'by'.");
        } else if (given.find(BETWEEN).isPresent() && given.find(CONTRAST).isEmpty()) {
            throw new InvalidInputException("Option 'between' has nothing to act on. Give option 'contrast'.");
        }
    }

    /** Opens the recordings that the tests need, of which a function chooses a part. */
    ModelService open(SharedModel model, Input input, Function<Study, Views> part) {
        return ModelService.open(model, reading(input, model), part);
    }

    /** Returns the input with all of its conditions, if the fit's choice, which is repeated, lacks one of the contrast. */
    private Input reading(Input input, SharedModel model) {
        Optional<String> chosen = input.options().condition();
        boolean asInFit = chosen.isEmpty()
                || chosen.equals(ReadOptions.defaults().asInFitOf(model).condition());
        return asInFit
                        && contrast()
                                .filter(one -> !one.isIn(model.diagnostics().timeline()))
                                .isPresent()
                ? input.with(input.options().with(ReadOptions.CONDITION, "all"))
                : input;
    }

    Statistics statistics(SharedModel model, Study study, Console console) {
        List<Double> lags = given.find(LAGS).orElse(List.of(0.0));
        Statistics common = Statistics.of(model)
                .response(new RegressorResponse(given.get(HRF), lags.get(0), lags.get(lags.size() - 1)))
                .covariates(covariates(BY, model, console))
                .adjustedFor(covariates(ADJUST, model, console))
                .regressors(regressors(study, console));
        Statistics contrasted = contrast().map(common::contrast).orElse(common);
        return given.find(AGREEMENT_WINDOW).map(contrasted::agreementWindow).orElse(contrasted);
    }

    private Optional<Contrast> contrast() {
        return given.find(CONTRAST)
                .map(names -> Contrast.of(names.get(0), names.get(1)))
                .map(all -> given.find(BETWEEN)
                        .map(ends -> all.between(ends.get(0), ends.get(1)))
                        .orElse(all));
    }

    private List<Covariate> covariates(Option<List<String>> columns, SharedModel model, Console console) {
        return given.find(columns).orElse(List.of()).stream()
                .distinct()
                .map(column -> Covariate.read(given.get(PARTICIPANTS).toPath(), column, model, console::note))
                .toList();
    }

    private List<Regressor> regressors(Study study, Console console) {
        List<Regressor> all = new ArrayList<>();
        given.find(REGRESSORS)
                .ifPresent(table -> all.addAll(Regressor.read(
                        table.toPath(), study.sources().get(0).info().samples())));
        given.find(EVENTS)
                .ifPresent(table -> all.addAll(
                        table.toString().equals(Option.AUTO)
                                ? Events.of(study, console::note, console::warn)
                                : Events.read(table.toPath(), study, console::note)));
        return all;
    }

    private static @Nullable List<Double> seconds(String text, int fewest) {
        List<Double> ends =
                Arrays.stream(text.split(",", -1)).map(Double::valueOf).toList();
        return ends.size() >= fewest && ends.size() <= 2 && ends.stream().allMatch(Double::isFinite) ? ends : null;
    }

    private static @Nullable List<String> pair(String text) {
        List<String> names =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        return names.size() == 2 && !names.contains("") ? names : null;
    }
}
