package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.formats.OutputFolder;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;
import org.shica.study.output.FitOutputs;
import org.shica.study.report.internal.sources.Recovery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Simulate a study, fit it, and show how well the sources came back.")
final class DemoCommand extends Subcommand {
    private static final int VIEWS = 10;
    private static final int COMPONENTS = 4;
    private static final int CHANNELS = 16;
    private static final int SAMPLES = 5000;
    private static final double SENSOR_NOISE = 0.1;
    private static final int BAR_WIDTH = 30;

    @Option(names = "--out", paramLabel = "DIR", description = "Default: out/demo, or the next free name like it.")
    private @Nullable Path folder;

    @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
    private boolean overwrite;

    @Option(names = "--seed", paramLabel = "N", description = "Draw another study. Default: 0.")
    private long seed;

    @Override
    int run(Console console) {
        Simulation truth = Simulation.mixed(VIEWS, COMPONENTS, SAMPLES, seed).sensors(CHANNELS, SENSOR_NOISE);
        Resources resources = Resources.defaults().listener(console).cancelWhen(Interruption::requested);
        Path path = folder != null ? folder : defaultFolder();
        try (OutputFolder out = FitOutputs.prepare(path, overwrite);
                Views views = truth.views()) {
            SharedModel model =
                    Shica.auto().components(COMPONENTS).resources(resources).fit(views);
            FitOutputs.of(model, views).truth(truth).writeTo(out);
            out.commit();
            console.summary(
                    "Simulated %d subjects, each with its own mixture of %d shared sources and noise in %d channels.",
                    VIEWS, COMPONENTS, CHANNELS);
            FitResults.summarise(model, console);
            console.summary("%n%s%n", recovery(model, views, truth));
            console.summary("Amari distance to the true mixing: %.4f (0 is perfect).", Amari.distance(model, truth));
            console.summary("Open %s to see the sources.", path.resolve(FitResults.REPORT));
            return ExitStatus.DONE;
        }
    }

    private Path defaultFolder() {
        Path path = Path.of("out", "demo");
        for (int number = 2; !overwrite && Files.exists(path); number++) {
            path = Path.of("out", "demo-" + number);
        }
        return path;
    }

    private static Table recovery(SharedModel model, Views views, Simulation truth) {
        Recovery recovery = new Recovery(truth.sources(), COMPONENTS);
        model.transform(views, recovery);
        Table table = new Table().row("component", "true source", "correlation");
        for (int component = 0; component < COMPONENTS; component++) {
            int source = recovery.closest(component);
            double correlation = Math.abs(recovery.correlation(component, source));
            table.row(
                    component,
                    source + (source < COMPONENTS / 2 ? " (Gaussian)" : " (Laplace)"),
                    String.format(Locale.ROOT, "%.3f %s", correlation, "#".repeat((int) (correlation * BAR_WIDTH))));
        }
        return table;
    }
}
