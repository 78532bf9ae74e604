package org.shica.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.shica.formats.npy.Npy;

/** Runs the common commands on a tiny study, so that the launcher can archive the classes that they load. */
final class WarmUp {
    /** The system property with which the launcher asks for a warm-up, and names an empty folder for it. */
    static final String PROPERTY = "shica.warmup";

    private WarmUp() {}

    /** Returns the highest exit status among the commands. */
    static int run(Path folder) {
        String study = folder.resolve("study").toString();
        String fit = folder.resolve("fit").toString();
        int status =
                silently("simulate", "--views=3", "--components=2", "--channels=3", "--samples=200", "--out", study);
        saveAsText(Path.of(study, "view-0.npy"), Path.of(study, "view-0.txt"));
        status = Math.max(status, silently("fit", study, "--components=2", "--out", fit));
        status = Math.max(
                status,
                silently("transform", fit, study, "--out", folder.resolve("new").toString()));
        return Math.max(status, silently("doctor"));
    }

    private static int silently(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return Main.run(arguments, nowhere, nowhere, false);
    }

    private static void saveAsText(Path array, Path text) {
        double[][] view = Npy.read(array).matrix();
        List<String> lines = new ArrayList<>();
        for (int t = 0; t < view[0].length; t++) {
            lines.add(view[0][t] + " " + view[1][t] + " " + view[2][t]);
        }
        try {
            Files.write(text, lines);
            Files.delete(array);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
