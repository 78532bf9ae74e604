package org.shica.cli;

import org.shica.SharedModel;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description =
                "Test which components follow the stimulus, which conditions and subjects differ, when and where, and write stats.json, tables, t"
                        + " maps and stats.html.")
final class StatsCommand extends ModelCommand {
    @Mixin
    private final DeclaredOptions own = new DeclaredOptions(StatsRequest.OPTIONS);

    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        StatsRequest request = new StatsRequest(own.given());
        try (OutputFolder out = output.prepareForStatistics();
                ModelService service = request.open(model, input.of(console), study -> Views.of(study.sources()))) {
            service.stats(request, out)
                    .summary()
                    .forEach(line -> console.summary("%s: %s", line.subject(), line.text()));
            console.summary("The results are in %s.", output.folder());
            return ExitStatus.DONE;
        }
    }
}
