package org.shica.cli;

import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.study.output.EachFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Write the shared sources of new data (sources.npy) and their variance (variance.npy).")
final class TransformCommand extends ModelCommand {
    private static final String VARIANCE = "variance.npy";

    @Option(
            names = "--views",
            paramLabel = "N",
            split = ",",
            description = "The model's subjects to use, from 0. Default: those whose files are given.")
    private int[] from = {};

    @Option(
            names = "--each",
            description = "Write each subject's own components instead (each/NAME.npy), from recordings of any length.")
    private boolean each;

    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        return each ? writeEach(model, console) : writeShared(model, console);
    }

    private int writeEach(SharedModel model, Console console) {
        try (OutputFolder out = output.prepare(EachFiles.FOLDER);
                ModelService service =
                        ModelService.open(model, input.of(console).eachOnItsOwn())) {
            int subjects = service.transformEach(from, out);
            out.commit();
            console.summary(
                    "Wrote %d components of %d %s to %s.",
                    model.components(),
                    subjects,
                    subjects == 1 ? "subject" : "subjects",
                    output.folder().resolve(EachFiles.FOLDER));
            return ExitStatus.DONE;
        }
    }

    private int writeShared(SharedModel model, Console console) {
        FitResults.requireNoneIn(output.folder());
        try (OutputFolder out = output.prepare(FitResults.SOURCES, VARIANCE);
                ModelService service = ModelService.open(model, input.of(console))) {
            long samples = service.views().samples();
            out.requireSpace(2L * Double.BYTES * model.components() * samples);
            service.transform(from, out.file(FitResults.SOURCES), out.file(VARIANCE));
            out.commit();
            console.summary(
                    "Wrote %s and %s (%d components by %,d samples) to %s.",
                    FitResults.SOURCES, VARIANCE, model.components(), samples, output.folder());
            return ExitStatus.DONE;
        }
    }
}
