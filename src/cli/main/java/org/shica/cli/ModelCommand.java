package org.shica.cli;

import java.nio.file.Path;
import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import org.shica.formats.Study;
import org.shica.internal.settings.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that applies a saved model to recordings. */
abstract class ModelCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model.npz, or the folder that holds it.")
    Path modelFile = Path.of("");

    @Mixin
    final OutputOptions output = new OutputOptions();

    @Mixin
    private final InputOptions input = new InputOptions();

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    /** Opens the recordings, which may lack runs if the model's own could. */
    final Study openStudy(SharedModel model, Console console) {
        return input.open(console, Settings.of(model.settings()).get(Settings.ALLOW_MISSING));
    }

    final SharedModel loadModel(Console console) {
        return ModelFile.load(modelFile).using(limits.resources(console, output));
    }
}
