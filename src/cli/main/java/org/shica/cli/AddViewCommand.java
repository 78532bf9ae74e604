package org.shica.cli;

import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.formats.npy.Npy;
import picocli.CommandLine.Command;

@Command(description = "Add a subject who saw the training stimulus to a model, without refitting the others.")
final class AddViewCommand extends ModelCommand {
    @Override
    int run(Console console) {
        SharedModel model = loadModel(console);
        double[][] sources = ModelFile.trainingSources(modelFile);
        try (OutputFolder out = output.prepareForFit();
                Study study = input.of(console).openAlongside(model)) {
            SharedModel larger = ModelService.enlarged(model, study, sources);
            ModelFile.save(out.file(FitResults.MODEL), larger, sources);
            Npy.write(out.file(FitResults.SOURCES), sources);
            out.commit();
            larger.diagnostics().findings().stream()
                    .skip(model.diagnostics().findings().size())
                    .forEach(console::tell);
            console.summary(
                    "Added %s as subject %d. The model is in %s.",
                    larger.viewName(model.views()), model.views(), output.folder());
            return ExitStatus.DONE;
        }
    }
}
