package org.shica.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.cli.internal.Console;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;

/** The recordings that a user has named. Opening them tells the user what was found; the caller closes the study. */
record Input(List<Path> paths, ReadOptions options, Console console) {
    Input with(ReadOptions other) {
        return new Input(paths, other, console);
    }

    Input forFit(Shica method) {
        return with(options.forFit(method.options()));
    }

    Input eachOnItsOwn() {
        return with(options.eachOnItsOwn());
    }

    Study open() {
        return announced(Study.open(paths, options));
    }

    Study openToInspect() {
        return announced(Study.openToInspect(paths, options.withMissingRuns(true)));
    }

    /** Opens new recordings for a model. */
    Study openFor(SharedModel model) {
        return announced(Study.open(paths, asInFitOf(model)));
    }

    /** Opens recordings of a model's training stimulus. */
    Study openAlongside(SharedModel model) {
        return announced(Study.openAlongside(model, paths, asInFitOf(model)));
    }

    /** New recordings are cut as the model's own were. */
    private ReadOptions asInFitOf(SharedModel model) {
        ReadOptions asInFit = options.asInFitOf(model);
        String replayed = asInFit.timeOptions().entrySet().stream()
                .filter(option -> !options.timeOptions().containsKey(option.getKey()))
                .map(option ->
                        "--" + option.getKey() + (option.getValue().equals("true") ? "" : " " + option.getValue()))
                .collect(Collectors.joining(" "));
        if (!replayed.isEmpty()) {
            console.note("Reading with " + replayed + ", as the fit did. An option that you give replaces the fit's.");
        }
        return asInFit;
    }

    private Study announced(Study study) {
        study.notes().forEach(console::note);
        study.findings().forEach(console::tell);
        return study;
    }
}
