package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.shica.Diagnostics;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.cli.internal.Console;
import org.shica.formats.ModelFile;
import org.shica.study.report.internal.fit.ComponentSummary;

/** The files of a fit, and its summary for the user. */
final class FitResults {
    static final String SOURCES = "sources.npy";
    static final String MODEL = ModelFile.NAME;
    static final String REPORT = "report.html";

    private FitResults() {}

    /** Refuses a folder in which other sources would replace those that belong to a model. */
    static void requireNoneIn(Path folder) {
        if (Files.exists(folder.resolve(MODEL))) {
            throw new InvalidInputException(
                    folder + " holds a model, whose " + SOURCES + " would be lost. Give --out another folder.");
        }
    }

    static void summarise(SharedModel model, Console console) {
        Diagnostics fit = model.diagnostics();
        ComponentSummary components = new ComponentSummary(model);
        components.findings().forEach(console::tell);
        console.summary(
                "Fitted %s to %d subjects: %d %s, %,d samples, %.2f s.",
                Objects.requireNonNull(model.settings().get("method")),
                model.views(),
                model.components(),
                model.components() == 1 ? "component" : "components",
                fit.samples(),
                Objects.requireNonNull(fit.seconds().get("total")));
        console.summary(
                "%s after %d %s and %d data %s.",
                fit.converged() ? "Converged" : "Not converged",
                fit.iterations(),
                fit.iterations() == 1 ? "iteration" : "iterations",
                fit.dataPasses(),
                fit.dataPasses() == 1 ? "pass" : "passes");
        console.summary("%s", components.shared());
        components.blends().ifPresent(sentence -> console.summary("%s", sentence));
        components.doubts().ifPresent(sentence -> console.summary("%s", sentence));
    }
}
