package org.shica.cli;

import java.nio.file.Path;
import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that applies a saved model to recordings. */
abstract class ModelCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model.npz, or the folder that holds it.")
    Path modelFile = Path.of("");

    @Mixin
    final OutputOptions output = new OutputOptions();

    @Mixin
    final InputOptions input = new InputOptions();

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    final SharedModel loadModel(Console console) {
        return ModelFile.load(modelFile).using(limits.resources(console, output));
    }
}
