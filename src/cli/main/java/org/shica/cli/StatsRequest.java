package org.shica.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.Study;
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
            StatsRequest::lags,
            "Try the delays in this range of seconds, or just one delay.");
    private static final Option<File> PARTICIPANTS =
            Option.file("participants", "A table of the subjects, such as participants.tsv.");
    private static final Option<List<String>> BY =
            Option.list("by", "COLUMN", "Its columns to test the subjects against: groups, or a quantity.");

    static final List<Option<?>> OPTIONS = List.of(REGRESSORS, EVENTS, HRF, LAGS, PARTICIPANTS, BY);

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
        }
    }

    Statistics statistics(SharedModel model, Study study, Console console) {
        List<Double> lags = given.find(LAGS).orElse(List.of(0.0));
        return Statistics.of(model)
                .response(new RegressorResponse(given.get(HRF), lags.get(0), lags.get(lags.size() - 1)))
                .covariates(given.find(BY).orElse(List.of()).stream()
                        .distinct()
                        .map(column -> Covariate.read(given.get(PARTICIPANTS).toPath(), column, model, console::note))
                        .toList())
                .regressors(regressors(study, console));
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

    private static @Nullable List<Double> lags(String text) {
        List<Double> ends =
                Arrays.stream(text.split(",", -1)).map(Double::valueOf).toList();
        return ends.size() <= 2 ? ends : null;
    }
}
