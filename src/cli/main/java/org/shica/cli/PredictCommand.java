package org.shica.cli;

import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Predict one subject from others, and write prediction.npy in that subject's channels and units.")
final class PredictCommand extends ModelCommand {
    private static final String PREDICTION = "prediction.npy";

    @Option(names = "--target", paramLabel = "N", required = true, description = "The subject to predict, from 0.")
    private int target;

    @Option(
            names = "--views",
            paramLabel = "N",
            split = ",",
            description =
                    "The subjects to predict from. Give the files of these alone, or of all. Default: all others.")
    private int[] from = {};

    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        try (OutputFolder out = output.prepare(PREDICTION);
                ModelService service = ModelService.open(model, input.of(console))) {
            service.predict(target, from, out.file(PREDICTION));
            out.commit();
            console.summary(
                    "Wrote the prediction of %s (%,d channels by %,d samples) to %s.",
                    model.viewName(target),
                    model.channels(target),
                    service.views().samples(),
                    output.folder().resolve(PREDICTION));
            return ExitStatus.DONE;
        }
    }
}
