package org.shica.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Shica;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.study.output.FitOutputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Fit a model, and write sources.npy, model.npz, fit.json and report.html.",
            "Without --out, they go to the folder " + FitCommand.RESULTS + "."
        },
        defaultValueProvider = FitCommand.DefaultFolder.class)
final class FitCommand extends Subcommand {
    /** One fixed name, so that a fit finds its checkpoint again. A study's folder is not searched down into it. */
    static final String RESULTS = "shica-results";

    static final String CHECKPOINT = "fit.checkpoint";

    enum SourceFormat {
        CSV,
        MAT
    }

    /** Makes --out optional, which the other commands require. */
    static final class DefaultFolder implements IDefaultValueProvider {
        @Override
        public @Nullable String defaultValue(ArgSpec argument) {
            return argument instanceof OptionSpec option && option.longestName().equals("--out") ? RESULTS : null;
        }
    }

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Mixin
    private final FitOptions fit = new FitOptions("check-components");

    @Option(
            names = "--no-check",
            description =
                    "Do not test which components are shared. None is then called sound. The method auto always tests.")
    private boolean noCheck;

    @Mixin
    private final InputOptions input = new InputOptions();

    @Option(
            names = "--each-region",
            paramLabel = "ATLAS",
            description = "Fit a model to each label's voxels, and write regions.tsv and an image of their agreement.")
    private @Nullable Path eachRegion;

    @Option(names = "--maps", description = "Also write each subject's spatial maps, in the input's own space.")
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

    @Option(
            names = "--start",
            paramLabel = "MODEL",
            description = "Start from a model of fewer samples or subjects, and keep its components' order and signs.")
    private @Nullable Path start;

    @Option(names = "--no-checkpoint", description = "Neither save nor resume.")
    private boolean noCheckpoint;

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    private final FitBackend backend;
    private boolean local;
    private int status;

    /** Fits on this machine. */
    FitCommand() {
        this((job, result) -> {
            try (Views views = Views.of(job.study().sources())) {
                FitBackend.here(
                        job.method(), views, (model, sources) -> result.accept(model, FitOutputs.of(model, sources)));
            }
        });
        local = true;
    }

    FitCommand(FitBackend backend) {
        this.backend = backend;
    }

    @Override
    int run(Console console) {
        Shica shica = withCheckpoint(started(fit.configured()).checkComponents(!noCheck))
                .resources(limits.resources(console, output));
        if (noCheck
                && Methods.of(Methods.resolved(Settings.of(shica.options()))).counts()) {
            console.note("The method auto counts the shared components by their test, so --no-check changes nothing.");
        }
        Input recordings = withoutResults(input.of(console, backend::locate)).forFit(shica);
        if (eachRegion != null) {
            if (maps || !sourceFormats.isEmpty() || checkpoint != null || !local) {
                throw new InvalidInputException("--each-region works on one machine, and without --maps, --sources-as"
                        + " and --checkpoint. Each region's model holds its maps and sources.");
            }
            return fit.status(new EachRegion(eachRegion, output, console).run(shica, recordings));
        }
        long started = System.nanoTime();
        try (OutputFolder out = output.prepareForFit();
                Study study = recordings.open()) {
            double secondsToOpen = (System.nanoTime() - started) / 1e9;
            backend.fit(
                    new FitBackend.Job(shica, study, recordings.paths(), recordings.options()), (model, outputs) -> {
                        chosen(outputs, study).readSeconds(secondsToOpen).writeTo(out);
                        out.commit();
                        FitResults.summarise(model, console);
                        console.summary("The results are in %s.", output.folder());
                        status = fit.status(model.diagnostics().converged());
                    });
            return status;
        }
    }

    /** In {@code shica fit *}, the shell lists an earlier fit's folder among the recordings. */
    private static Input withoutResults(Input given) {
        List<Path> paths = new ArrayList<>(given.paths());
        if (paths.size() > 1 && paths.removeIf(path -> path.endsWith(RESULTS))) {
            given.console().note("Left out " + RESULTS + ", which is the folder of a fit's results.");
        }
        return new Input(paths, given.options(), given.console());
    }

    private Shica started(Shica shica) {
        return start == null ? shica : shica.startFrom(ModelFile.load(start));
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

    private FitOutputs chosen(FitOutputs outputs, Study study) {
        return outputs.study(study)
                .findings(study.findings())
                .report(!noReport)
                .maps(maps)
                .sourcesAsCsv(sourceFormats.contains(SourceFormat.CSV))
                .sourcesAsMat(sourceFormats.contains(SourceFormat.MAT));
    }
}
