package org.shica.cli;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.study.output.FitOutputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Fit a model, and write sources.npy, model.npz, fit.json and report.html.")
final class FitCommand extends Subcommand {
    static final String CHECKPOINT = "fit.checkpoint";

    enum SourceFormat {
        CSV,
        MAT
    }

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(names = "--method", paramLabel = FitOptions.METHODS, description = "Default: ml.")
    private String method = "ml";

    @Option(
            names = "--components",
            paramLabel = "N|auto",
            description = "Default: the smallest rank among the views, at most 20. auto counts the shared ones.")
    private @Nullable String components;

    @Mixin
    private final FitOptions fit = new FitOptions();

    @Mixin
    private final InputOptions input = new InputOptions();

    @Option(names = "--maps", description = "Also write each view's spatial maps, in the input's own space.")
    private boolean maps;

    @Option(
            names = "--sources-as",
            paramLabel = "csv|mat",
            split = ",",
            description = "Also write the sources in these formats.")
    private Set<SourceFormat> sourceFormats = EnumSet.noneOf(SourceFormat.class);

    @Option(names = "--no-report", description = "Do not write report.html.")
    private boolean noReport;

    @Option(
            names = "--checkpoint",
            paramLabel = "FILE",
            description = "Where a long fit saves its state, and resumes from. Default: DIR/" + CHECKPOINT + ".")
    private @Nullable Path checkpoint;

    @Option(names = "--no-checkpoint", description = "Neither save nor resume.")
    private boolean noCheckpoint;

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    @Override
    int run(Console console) {
        Shica shica = withCheckpoint(fit.configure(method, components)).resources(limits.resources(console, output));
        long started = System.nanoTime();
        try (OutputFolder out = output.prepareForFit();
                Study study = input.open(console, fit.allowsMissing());
                Views views = Views.of(study.sources())) {
            double secondsToOpen = (System.nanoTime() - started) / 1e9;
            SharedModel model = shica.fit(views);
            outputs(model, views, study).readSeconds(secondsToOpen).writeTo(out);
            out.commit();
            FitResults.summarise(model, console);
            console.summary("The results are in %s.", output.folder());
            return fit.status(model.diagnostics().converged());
        }
    }

    private Shica withCheckpoint(Shica shica) {
        if (noCheckpoint && checkpoint != null) {
            throw new InvalidInputException("--checkpoint and --no-checkpoint contradict each other. Give one.");
        }
        return noCheckpoint
                ? shica
                : shica.checkpoint(
                        checkpoint != null ? checkpoint : output.folder().resolve(CHECKPOINT));
    }

    private FitOutputs outputs(SharedModel model, Views views, Study study) {
        return FitOutputs.of(model, views)
                .study(study)
                .warnings(study.warnings())
                .report(!noReport)
                .maps(maps)
                .sourcesAsCsv(sourceFormats.contains(SourceFormat.CSV))
                .sourcesAsMat(sourceFormats.contains(SourceFormat.MAT));
    }
}
