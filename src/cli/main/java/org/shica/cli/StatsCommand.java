package org.shica.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.study.output.StatisticsOutputs;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.Events;
import org.shica.study.stats.Regressor;
import org.shica.study.stats.RegressorResponse;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Test which components follow the stimulus, who differs and where, and write stats.json, tables, t"
                        + " maps and stats.html.")
final class StatsCommand extends ModelCommand {
    @Option(
            names = "--regressors",
            paramLabel = "FILE",
            description = "A table with a named column for each feature of the stimulus, and a row for each sample.")
    private @Nullable Path regressors;

    @Option(
            names = "--events",
            paramLabel = "auto|FILE",
            description = "Test each kind of event: the recordings' own, or those of a BIDS table.")
    private @Nullable Path events;

    @Option(names = "--hrf", description = "Convolve regressors and events with the canonical haemodynamic response.")
    private boolean hrf;

    @Option(
            names = "--lags",
            paramLabel = "FROM,TO",
            split = ",",
            hideParamSyntax = true,
            description = "Try the delays in this range of seconds, or just one delay.")
    private double[] lags = {};

    @Option(
            names = "--participants",
            paramLabel = "FILE",
            description = "A table of the subjects, such as participants.tsv.")
    private @Nullable Path participants;

    @Option(
            names = "--by",
            paramLabel = "COLUMN",
            split = ",",
            description = "Its columns to test the subjects against: groups, or a quantity.")
    private List<String> columns = new ArrayList<>();

    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        Statistics statistics = Statistics.of(model).response(response()).covariates(covariates(model));
        try (OutputFolder out = output.prepareForStatistics();
                Study study = openStudy(model, console);
                Views views = Views.of(study.sources())) {
            check(model, study, new int[0], console);
            StatisticsResult result =
                    statistics.regressors(regressors(views, console)).run(study);
            StatisticsOutputs.write(result, out);
            out.commit();
            result.warnings().forEach(console::warn);
            result.summary().forEach(line -> console.summary("%s: %s", line.subject(), line.text()));
            console.summary("The results are in %s.", output.folder());
            return ExitStatus.DONE;
        }
    }

    private RegressorResponse response() {
        if (lags.length > 2) {
            throw new InvalidInputException(
                    "Option 'lags' has " + lags.length + " numbers. Give the first and the last delay, in seconds.");
        } else if ((hrf || lags.length > 0) && regressors == null && events == null) {
            throw new InvalidInputException(
                    "Option 'hrf' and option 'lags' have nothing to act on. Give option 'regressors' or option"
                            + " 'events'.");
        }
        return lags.length == 0
                ? new RegressorResponse(hrf, 0, 0)
                : new RegressorResponse(hrf, lags[0], lags[lags.length - 1]);
    }

    private List<Covariate> covariates(SharedModel model) {
        Path table = participants;
        if ((table == null) != columns.isEmpty()) {
            throw new InvalidInputException(
                    "Option 'participants' and option 'by' go together. Give the table, and the column to test.");
        }
        return table == null
                ? List.of()
                : columns.stream()
                        .distinct()
                        .map(column -> Covariate.read(table, column, model))
                        .toList();
    }

    private List<Regressor> regressors(Views views, Console console) {
        List<Regressor> all =
                new ArrayList<>(regressors == null ? List.of() : Regressor.read(regressors, views.samples()));
        if (events != null) {
            all.addAll(
                    events.toString().equals("auto")
                            ? Events.of(views, console::warn)
                            : Events.read(events, views.source(0).info().timeline(), console::note));
        }
        return all;
    }
}
