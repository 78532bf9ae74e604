package org.shica.cli;

import java.util.Locale;
import org.shica.Shica;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.study.evaluation.EvaluationResult;
import org.shica.study.evaluation.MethodScores;
import org.shica.study.evaluation.Score;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Compare methods on held-out data, and write evaluation.json and report.html.")
final class EvaluateCommand extends Subcommand {
    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Mixin
    private final DeclaredOptions own = new DeclaredOptions(EvaluateRequest.OPTIONS);

    @Mixin
    private final FitOptions fit = new FitOptions("method", "components", "check-components");

    @Mixin
    private final InputOptions input = new InputOptions();

    @Option(names = "--no-report", description = "Do not write report.html.")
    private boolean noReport;

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    @Override
    int run(Console console) {
        Shica base = fit.configured().resources(limits.resources(console, output));
        EvaluationResult result = new EvaluateRequest(own.given(), base)
                .run(input.of(console), output.folder(), output.overwrite(), !noReport);
        console.summary("%s", table(result));
        console.summary("In brackets: 95%% intervals. The results are in %s.", output.folder());
        return fit.status(result.converged());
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
