package org.shica.perf;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shica.perf.measure.Processes;
import org.shica.perf.report.Reports;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;
import org.shica.perf.suite.Setup;
import org.shica.perf.suite.Suite;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", sortOptions = false, description = "Runs suites, stores their figures, and rewrites the report.")
final class RunCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "SUITE",
            completionCandidates = Names.class,
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all that can run. The others keep their figures.")
    List<String> names = new ArrayList<>();

    @Option(names = "--quick", description = "Fewer forks and iterations, and no suite that writes large files.")
    boolean quick;

    @Option(names = "--threads", paramLabel = "N", description = "For both sides of a ratio. Default: all cores.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--out", paramLabel = "DIR", description = "Default: perf-reports.")
    Path out = Processes.root().resolve("perf-reports");

    @Option(names = "--alice", paramLabel = "DIR", description = "Default: ../shared/data/alice-fmri.")
    Path alice = Processes.root().resolve("../shared/data/alice-fmri").normalize();

    @Option(names = "--forrest", paramLabel = "DIR", description = "Default: ../shared/data/forrest-fmri.")
    Path forrest = alice.resolveSibling("forrest-fmri");

    @Option(names = "--python", paramLabel = "FILE", description = "An interpreter with NumPy and scikit-learn.")
    @Nullable
    Path python;

    @Option(
            names = "--peer",
            paramLabel = "DIR",
            description = "A checkout of the authors' ShICA or of qndiag. Repeatable.")
    List<Path> peerFolders = new ArrayList<>();

    @Option(
            names = "--keep-peer",
            paramLabel = "DIR",
            description = "Keep the package's slow fits here, and reuse them.")
    @Nullable
    Path keep;

    @Option(names = "--report-only", description = "Measure nothing; rewrite the page and plots from the stored data.")
    boolean reportOnly;

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    boolean help;

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Suite.all().stream().map(Suite::name).iterator();
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (threads < 1) {
            throw new IOException("--threads is " + threads + ". Give 1 or more.");
        }
        Optional<Setup.Peer> peer =
                Optional.ofNullable(python).map(file -> new Setup.Peer(file, peerFolders, Optional.ofNullable(keep)));
        Setup setup = new Setup(quick, threads, alice, forrest, peer);
        Reports reports = new Reports(out);
        for (Suite suite : reportOnly ? List.<Suite>of() : chosen(setup)) {
            reports.store(measure(suite, setup));
        }
        System.out.println("Wrote " + reports.render());
        return 0;
    }

    private List<Suite> chosen(Setup setup) throws IOException {
        List<String> unknown = new ArrayList<>(names);
        new Names().forEach(name -> unknown.removeIf(name::equals));
        if (!unknown.isEmpty()) {
            throw new IOException(
                    "There is no suite " + unknown.get(0) + ". Give any of " + String.join(", ", new Names()) + ".");
        }
        List<Suite> suites = new ArrayList<>();
        for (Suite suite : Suite.all()) {
            if (names.isEmpty() ? quick && suite.needsFiles() : !names.contains(suite.name())) {
                continue;
            }
            Optional<String> lack = suite.lacks(setup);
            if (lack.isEmpty()) {
                suites.add(suite);
            } else if (names.isEmpty()) {
                System.err.println("Skipping " + suite.name() + ", which needs " + lack.get() + ".");
            } else {
                throw new IOException("The suite " + suite.name() + " needs " + lack.get() + ".");
            }
        }
        return suites;
    }

    private Run measure(Suite suite, Setup setup) throws IOException, InterruptedException {
        System.err.println(suite.name());
        long start = System.nanoTime();
        List<Measurement> measurements = suite.measure(setup);
        return new Run(
                suite.name(),
                quick ? "quick" : "full",
                LocalDate.now(ZoneOffset.UTC).toString(),
                Math.round((System.nanoTime() - start) / 1e9),
                Machine.current(),
                measurements);
    }
}
