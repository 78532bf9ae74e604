package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.formats.OutputFolder;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.study.paper.Claim;
import org.shica.study.paper.Reproduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the paper's experiments, and write their figures and a verdict on each claim.")
final class ReproduceCommand extends Subcommand {
    private static final List<String> SHARED_STUDIES = List.of("forrest-fmri", "alice-fmri", "visual-erp");

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(names = "--full", description = "Use the paper's numbers of seeds. Default: a quick form with fewer.")
    private boolean full;

    @Option(
            names = "--data",
            paramLabel = "PATH",
            description = "Also run the protocols on this real study, or on the folders forrest-fmri, alice-fmri and"
                    + " visual-erp in it. May be repeated.")
    private List<Path> data = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "NAME",
            split = ",",
            completionCandidates = Experiments.class,
            description = "Run some of: ${COMPLETION-CANDIDATES}.")
    private List<String> only = new ArrayList<>();

    @Mixin
    private final ResourceOptions limits = new ResourceOptions();

    static final class Experiments implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Reproduction.experiments().iterator();
        }
    }

    @Override
    int run(Console console) {
        // Without this, a stale DISPLAY would stop the figures from being drawn.
        System.setProperty("java.awt.headless", "true");
        Reproduction reproduction = (full ? Reproduction.full() : Reproduction.quick())
                .only(only)
                .resources(limits.resources(console, output));
        List<Study> opened = new ArrayList<>();
        try (OutputFolder out = output.prepare(Reproduction.results())) {
            for (Path path : data.stream().flatMap(ReproduceCommand::studies).toList()) {
                Study study = Study.open(List.of(path), ReadOptions.defaults());
                opened.add(study);
                study.warnings().forEach(console::warn);
                reproduction = reproduction.recording(
                        String.valueOf(path.toAbsolutePath().normalize().getFileName()), Views.of(study.sources()));
            }
            List<Claim> claims = reproduction.run(out);
            out.commit();
            summarise(claims, console);
            return ExitStatus.DONE;
        } finally {
            opened.forEach(Study::close);
        }
    }

    private static Stream<Path> studies(Path path) {
        List<Path> inside = SHARED_STUDIES.stream()
                .map(path::resolve)
                .filter(Files::isDirectory)
                .toList();
        return inside.isEmpty() ? Stream.of(path) : inside.stream();
    }

    private void summarise(List<Claim> claims, Console console) {
        Table table = new Table().row("experiment", "data", "claim", "verdict");
        claims.forEach(claim -> table.row(
                claim.experiment(), claim.data(), claim.statement(), claim.holds() ? "holds" : "does not hold"));
        console.summary("%s", table);
        console.summary(
                "%d of %d claims hold. The paper's own recordings were not used, unless given as data. The numbers are in %s.",
                claims.stream().filter(Claim::holds).count(),
                claims.size(),
                output.folder().resolve("claims.md"));
    }
}
