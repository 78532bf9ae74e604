package org.shica.cli;

import static java.util.function.UnaryOperator.identity;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import org.shica.formats.ModelSpaces;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ViewMatching;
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

    final Study openStudy(SharedModel model, Console console) {
        return InputOptions.open(input.paths(identity()), readOptions(model, console), console);
    }

    /** Refuses recordings that lie elsewhere than their views did, and says which they are if that is not plain. */
    static void check(SharedModel model, Study study, int[] from, Console console) {
        check(model, study, ViewMatching.of(FittedModel.stateOf(model), names(study), from), console);
    }

    /** Does the same for the recordings from which a target is predicted. */
    static void check(SharedModel model, Study study, int target, int[] from, Console console) {
        check(model, study, ViewMatching.predicting(FittedModel.stateOf(model), names(study), target, from), console);
    }

    private static void check(SharedModel model, Study study, ViewMatching matching, Console console) {
        ModelSpaces spaces = ModelSpaces.of(model);
        List<ViewDescription> given = study.descriptions();
        int[] views = matching.views();
        for (int k = 0; k < views.length; k++) {
            spaces.require(views[k], given.get(matching.inputs()[k]));
        }
        if (matching.byName() && given.size() < model.views()) {
            console.note("The names are those of " + given.size() + " of the model's " + model.views() + " subjects.");
        } else if (!matching.byName() && given.size() >= model.views()) {
            int last = views.length - 1;
            console.note("The names do not say which subject is which, so they were taken in order: "
                    + given.get(matching.inputs()[last]).name() + " as " + model.viewName(views[last])
                    + ", and so on.");
        }
    }

    private static List<String> names(Study study) {
        return study.descriptions().stream().map(ViewDescription::name).toList();
    }

    /** Opens recordings of the training stimulus. */
    final Study openAlongside(SharedModel model, Console console) {
        return InputOptions.announced(
                Study.openAlongside(model, input.paths(identity()), readOptions(model, console)), console);
    }

    private ReadOptions readOptions(SharedModel model, Console console) {
        return asInFit(input.readOptions(identity()), model, console);
    }

    /** New recordings are cut as the model's own were. */
    static ReadOptions asInFit(ReadOptions given, SharedModel model, Console console) {
        ReadOptions options = given.asInFitOf(model);
        String replayed = options.timeOptions().entrySet().stream()
                .filter(option -> !given.timeOptions().containsKey(option.getKey()))
                .map(option ->
                        "--" + option.getKey() + (option.getValue().equals("true") ? "" : " " + option.getValue()))
                .collect(Collectors.joining(" "));
        if (!replayed.isEmpty()) {
            console.note("Reading with " + replayed + ", as the fit did. An option that you give replaces the fit's.");
        }
        return options;
    }

    final SharedModel loadModel(Console console) {
        return ModelFile.load(modelFile).using(limits.resources(console, output));
    }
}
