package org.shica.perf.suite;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.shica.perf.measure.Effort;
import org.shica.perf.measure.Jmh;
import org.shica.perf.measure.Processes;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Numbers;

/**
 * What a run was asked to use.
 *
 * @param threads for the engine, the floors and the peer alike
 * @param alice the folder of the alice-fmri recordings
 * @param forrest that of forrest-fmri
 */
public record Setup(boolean quick, int threads, Path alice, Path forrest, Optional<Peer> peer) {
    private static final int MIN_GIGABYTES = 16;

    /**
     * A Python interpreter, and the authors' package if it was given.
     *
     * @param folders go on the interpreter's PYTHONPATH
     * @param keep where its fits are kept, so that a later run on the same data need not repeat them
     */
    public record Peer(Path python, List<Path> folders, Optional<Path> keep) {
        /** Runs one of the scripts in jmh/. */
        void run(int threads, String script, Object... arguments) throws IOException, InterruptedException {
            List<String> command = new ArrayList<>(Processes.command(
                    python, "-B", Processes.root().resolve("jmh").resolve(script)));
            command.addAll(Processes.command(arguments));
            String path = folders.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
            String count = Integer.toString(threads);
            Processes.run(
                    command,
                    Map.of(
                            "PYTHONPATH",
                            path,
                            "OPENBLAS_NUM_THREADS",
                            count,
                            "MKL_NUM_THREADS",
                            count,
                            "OMP_NUM_THREADS",
                            count));
        }
    }

    /** Returns JMH for native code, which needs no warming. */
    Jmh floors() {
        return forked(threads, 300);
    }

    /** Returns JMH for a loop over tiles. */
    Jmh passes(int threadCount) {
        return forked(threadCount, 1_000);
    }

    /** Returns JMH for whole fits, in which much code runs only a few times. */
    Jmh fits() {
        return forked(threads, 4_000);
    }

    /** Returns JMH for work that takes a good part of a second. */
    Jmh longFits() {
        return new Jmh(threads, quick ? new Effort(1, 4_000, 3, 700) : new Effort(3, 8_000, 5, 2_000));
    }

    Optional<String> lacksPython() {
        return peer.isPresent() ? Optional.empty() : Optional.of("NumPy and scikit-learn (--python)");
    }

    Optional<String> lacksAlice() {
        return Files.isDirectory(alice) ? Optional.empty() : Optional.of("the folder " + alice + " (--alice)");
    }

    Optional<String> lacksForrest() {
        return Files.isDirectory(forrest) ? Optional.empty() : Optional.of("the folder " + forrest + " (--forrest)");
    }

    static Optional<String> lacksMemory() {
        Machine machine = Machine.current();
        return machine.system().startsWith("Linux") && machine.memoryGigabytes() >= MIN_GIGABYTES
                ? Optional.empty()
                : Optional.of("Linux with " + MIN_GIGABYTES + " GB of memory");
    }

    static Optional<String> lacksDisk(double bytes) {
        File folder = new File(System.getProperty("java.io.tmpdir"));
        return folder.getUsableSpace() >= bytes
                ? Optional.empty()
                : Optional.of(Numbers.bytes(bytes) + " free in " + folder + " (SHICA_OPTS=-Djava.io.tmpdir=FOLDER)");
    }

    private Jmh forked(int threadCount, int warmUpMillis) {
        return new Jmh(
                threadCount, quick ? new Effort(1, warmUpMillis, 7, 100) : new Effort(3, 3 * warmUpMillis, 5, 1_000));
    }
}
