package org.shica.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.shica.formats.npy.Npy;

/** Runs the common commands on two small studies, so that the launcher can archive the classes that they load. */
final class WarmUp {
    /** The system property with which the launcher asks for a warm-up, and names an empty folder for it. */
    static final String PROPERTY = "shica.warmup";

    private WarmUp() {}

    /** Returns the highest exit status among the commands. */
    static int run(Path folder) {
        String tiny = folder.resolve("tiny").toString();
        String parcels = folder.resolve("parcels").toString();
        String model = folder.resolve("model").toString();
        String out = "--out=" + folder.resolve("out");
        int status =
                silently("simulate", "--views=3", "--components=2", "--channels=3", "--samples=200", "--out", tiny);
        saveAsText(Path.of(tiny, "view-0.npy"), Path.of(tiny, "view-0.csv"));
        return Stream.of(
                        List.of("fit", tiny, "--components=2", "--out", model),
                        List.of("transform", model, tiny, out),
                        List.of(
                                "simulate",
                                "--channels=256",
                                "--samples=1600",
                                "--sensor-noise=1",
                                "--float32",
                                "--out",
                                parcels),
                        List.of("fit", parcels, "--components=4", "--method=ml", "--overwrite", out),
                        List.of(
                                "fit",
                                parcels,
                                "--components=4",
                                "--tr=2",
                                "--high-pass=0.01",
                                "--maps",
                                "--overwrite",
                                out),
                        List.of("doctor"))
                .map(command -> silently(command.toArray(String[]::new)))
                .reduce(status, Math::max);
    }

    private static int silently(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return Main.run(arguments, nowhere, nowhere, false);
    }

    private static void saveAsText(Path array, Path text) {
        double[][] view = Npy.read(array).matrix();
        List<String> lines = new ArrayList<>(List.of("a,b,c"));
        for (int t = 0; t < view[0].length; t++) {
            lines.add(view[0][t] + "," + view[1][t] + "," + view[2][t]);
        }
        try {
            Files.write(text, lines);
            Files.delete(array);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
