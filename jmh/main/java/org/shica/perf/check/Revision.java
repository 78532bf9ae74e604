package org.shica.perf.check;

import static org.shica.perf.measure.Processes.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.JsonFiles;

/** Another git revision. It is unpacked outside the checkout, and measures itself with its own harness. */
public record Revision(String name, boolean brief, ScratchFolder folder) implements Baseline {
    /** Returns the commit that last changed a file of this checkout, or nothing if git knows none. */
    public static Optional<String> thatStored(Path file) throws InterruptedException {
        try {
            String commit = Processes.run(
                    command("git", "-C", Processes.root(), "log", "-1", "--format=%h", "--", file.toAbsolutePath()));
            return Optional.of(commit.strip()).filter(name -> !name.isEmpty());
        } catch (IOException outsideGit) {
            return Optional.empty();
        }
    }

    /** Returns whether the code that is timed differs between a commit and a checkout, with its uncommitted files. */
    public static boolean timesOtherCode(Path checkout, String commit) throws IOException, InterruptedException {
        List<String> changed = new ArrayList<>(command("git", "-C", checkout, "diff", "--name-only", commit));
        List<String> added =
                new ArrayList<>(command("git", "-C", checkout, "ls-files", "--others", "--exclude-standard"));
        for (List<String> query : List.of(changed, added)) {
            query.addAll(List.of("--", "pom.xml", "native-config", "src/engine", "src/formats", "jmh"));
            if (!Processes.run(query).isBlank()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Snapshot take() throws IOException, InterruptedException {
        Path check = folder.resolve("jmh/check");
        if (!Files.exists(check)) {
            Path archive = folder.resolve("revision.tar");
            Processes.run(
                    command("git", "-C", Processes.root(), "archive", "--output=" + archive, "--end-of-options", name));
            Processes.run(command("tar", "-xf", archive, "-C", folder.path()));
        }
        if (!Files.exists(check)) {
            throw new IOException("The revision " + name + " has no jmh/check. Compare with a later one.");
        }
        System.err.println("Building and measuring " + name + ".");
        Path figures = folder.resolve("figures.json");
        List<String> words = new ArrayList<>(command(check, "--save", "--baseline=" + figures));
        if (brief) {
            words.add("--short");
        }
        Processes.run(words);
        return JsonFiles.read(figures, Snapshot.class);
    }
}
