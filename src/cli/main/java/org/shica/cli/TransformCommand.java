package org.shica.cli;

import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.formats.npy.NpyWriter;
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

    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        FitResults.requireNoneIn(output.folder());
        try (OutputFolder out = output.prepare(FitResults.SOURCES, VARIANCE);
                Study study = openStudy(model, console);
                Views views = Views.of(study.sources())) {
            check(model, study, from, console);
            writePosterior(model, views, out);
            out.commit();
            console.summary(
                    "Wrote %s and %s (%d components by %,d samples) to %s.",
                    FitResults.SOURCES, VARIANCE, model.components(), views.samples(), output.folder());
            return ExitStatus.DONE;
        }
    }

    private void writePosterior(SharedModel model, Views views, OutputFolder out) {
        int components = model.components();
        out.requireSpace(2L * Double.BYTES * components * views.samples());
        try (NpyWriter means = NpyWriter.create(out.file(FitResults.SOURCES), components, views.samples());
                NpyWriter variances = NpyWriter.create(out.file(VARIANCE), components, views.samples())) {
            SourceSink both = (first, samples, mean, variance) -> {
                means.write(0, components, first, samples, mean);
                variances.write(0, components, first, samples, variance);
            };
            model.transform(views, both, from);
        }
    }
}
