package org.shica.perf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shica.perf.check.Build;
import org.shica.perf.check.CurrentBuild;
import org.shica.perf.check.Figure;
import org.shica.perf.check.Revision;
import org.shica.perf.check.Snapshot;
import org.shica.perf.check.Verdict;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.JsonFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        sortOptions = false,
        description = "Compares this build with a baseline. Status 1 is a regression, 2 a failure to measure.")
final class CheckCommand implements Callable<Integer> {
    @Option(
            names = "--short",
            description =
                    "Three forks for each time, not nine. On a machine unlike the baseline's, one fork, and no revision is built.")
    boolean brief;

    @Option(names = "--baseline", paramLabel = "FILE", description = "Default: perf-reports/baseline.json.")
    Path file = Processes.root().resolve("perf-reports/baseline.json");

    @Option(
            names = "--against",
            paramLabel = "REVISION",
            description = "Build and measure a git revision as the baseline.")
    @Nullable
    String revision;

    @Option(names = "--save", description = "Compare nothing; store this build's figures as the baseline.")
    boolean save;

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    boolean help;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Build build = new CurrentBuild(brief ? 3 : 9);
        if (save && revision != null) {
            throw new IOException("--save stores this build's figures, and takes no --against. Leave one out.");
        }
        if (save) {
            List<Figure> figures = new ArrayList<>(build.counts());
            figures.addAll(build.times(false));
            JsonFiles.write(file, new Snapshot(build.machine(), figures));
            System.out.println("Wrote " + file);
            return 0;
        }
        if (revision != null) {
            return against(revision, build);
        }
        boolean alike = build.machine().runsLike(stored().machine());
        // A rough comparison needs no more than one fork.
        int status = report(Verdict.of(alike ? build : new CurrentBuild(1), this::stored));
        if (status != 0 || alike || brief) {
            return status;
        }
        Optional<String> origin = Revision.thatStored(file);
        if (origin.isEmpty()) {
            return 0;
        }
        if (!Revision.timesOtherCode(Processes.root(), origin.get())) {
            System.out.println("\nThe timed code is that of " + origin.get() + ", which stored the baseline.");
            return 0;
        }
        System.out.println("\nComparing with the revision that stored the baseline, which is measured here.");
        return against(origin.get(), build);
    }

    private int against(String name, Build build) throws IOException, InterruptedException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            return report(Verdict.of(build, new Revision(name, brief, scratch)));
        }
    }

    private static int report(Verdict verdict) {
        System.out.println(verdict);
        return verdict.failed() ? 1 : 0;
    }

    private Snapshot stored() throws IOException {
        if (!Files.exists(file)) {
            throw new IOException("There is no baseline " + file + ". Store one with --save, or use --against.");
        }
        return JsonFiles.read(file, Snapshot.class);
    }
}
