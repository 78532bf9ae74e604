package org.shica.perf.workload;

import static org.shica.perf.measure.Processes.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.shica.formats.internal.json.Json;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.measure.Usage;

/** A simulated study in the temporary folder, which the launcher writes and fits. Closing deletes it. */
public record StoredStudy(ScratchFolder folder) implements AutoCloseable {
    /** Takes further options of {@code shica simulate}. */
    public static StoredStudy simulate(Shape shape, String... options) throws IOException, InterruptedException {
        StoredStudy study = new StoredStudy(ScratchFolder.create());
        try {
            Processes.run(shica(
                    options,
                    "simulate",
                    "--views=" + shape.views(),
                    "--components=" + shape.components(),
                    "--samples=" + shape.samples(),
                    "--out=" + study.folder.resolve("study")));
            return study;
        } catch (IOException | InterruptedException e) {
            study.close();
            throw e;
        }
    }

    /** Runs {@code shica fit} with further options. */
    public Usage fit(int threads, String... options) throws IOException, InterruptedException {
        Path out = folder.resolve("fit");
        return Usage.of(
                shica(options, "fit", folder.resolve("study"), "--threads=" + threads, "--overwrite", "--out=" + out));
    }

    /** Does the same, and refuses a fit that needed a scratch file. */
    public Usage fitInMemory(int threads, String... options) throws IOException, InterruptedException {
        Usage usage = fit(threads, options);
        String storage =
                Json.read(folder.resolve("fit/fit.json")).object("backend").string("storage");
        if (storage.equals("scratch file")) {
            throw new IOException("The fit kept its samples in a scratch file. Free some memory.");
        }
        return usage;
    }

    /** Returns the sources that the last fit wrote. */
    public Path sources() {
        return folder.resolve("fit/sources.npy");
    }

    /** Returns the views' files, in order. */
    public List<Path> files() throws IOException {
        try (Stream<Path> entries = Files.list(folder.resolve("study"))) {
            return entries.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @Override
    public void close() throws IOException {
        folder.close();
    }

    private static List<String> shica(String[] options, Object... words) {
        List<String> all = new ArrayList<>(command(Processes.root().resolve("shica")));
        all.addAll(command(words));
        all.addAll(List.of(options));
        return all;
    }
}
