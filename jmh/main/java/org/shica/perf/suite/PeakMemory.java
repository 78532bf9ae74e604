package org.shica.perf.suite;

import static org.shica.perf.measure.Processes.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.shica.Shica;
import org.shica.formats.json.Json;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.ScratchFolder;
import org.shica.perf.result.Machine;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;

/** The largest resident size of a whole process that fits ShICA-ML to 8 GB of samples held in memory. */
record PeakMemory(String name, String origin) implements Suite {
    static final PeakMemory FROM_BUFFERS = new PeakMemory("memory-buffers", "a caller's direct buffers");
    static final PeakMemory FROM_COMMAND_LINE = new PeakMemory("memory-command", "the command line");

    private static final Shape SHAPE = new Shape(10, 10, 10_000_000);
    private static final int LEAST_GIGABYTES = 16;

    /** Fits a study in direct buffers, on the given number of threads. */
    public static void main(String[] arguments) {
        Shica shica = Shica.ml().threads(Integer.parseInt(arguments[0]));
        requireInMemory(String.valueOf(
                shica.fit(Workload.of(SHAPE).views()).diagnostics().backend().get("storage")));
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        Machine machine = Machine.current();
        return machine.system().startsWith("Linux") && machine.memoryGigabytes() >= LEAST_GIGABYTES
                ? Optional.empty()
                : Optional.of("Linux with " + LEAST_GIGABYTES + " GB of memory");
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        long peak = equals(FROM_BUFFERS)
                ? Processes.peakBytes(Processes.java(
                        "-XX:MaxDirectMemorySize=" + 2 * SHAPE.bytes(), PeakMemory.class, command(setup.threads())))
                : fromCommandLine(setup.threads());
        return List.of(Measurement.once("peakMemory", SHAPE, setup.threads(), "bytes", (double) peak));
    }

    @Override
    public List<Goal> goals(Run run) {
        double peak = run.median("peakMemory", SHAPE);
        double most = 1.2 * SHAPE.bytes() + 400e6;
        return List.of(Goal.of(
                "Peak memory of a fit at " + SHAPE + " from " + origin,
                "≤ " + gigabytes(most),
                gigabytes(peak),
                "the data are " + gigabytes((double) SHAPE.bytes()) + "; the goal is 1.2× that + 400 MB",
                peak <= most));
    }

    private static long fromCommandLine(int threads) throws IOException, InterruptedException {
        Path shica = Processes.root().resolve("shica");
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path study = scratch.resolve("study");
            Path fit = scratch.resolve("fit");
            Processes.run(command(
                    shica,
                    "simulate",
                    "--views=" + SHAPE.views(),
                    "--components=" + SHAPE.components(),
                    "--samples=" + SHAPE.samples(),
                    "--out=" + study));
            long peak = Processes.peakBytes(command(
                    shica, "fit", study, "--threads=" + threads, "--max-memory=" + 2 * SHAPE.bytes(), "--out=" + fit));
            requireInMemory(Json.read(fit.resolve("fit.json")).object("backend").string("storage"));
            return peak;
        }
    }

    private static void requireInMemory(String storage) {
        if (!List.of("memory", "in place").contains(storage)) {
            throw new IllegalStateException("The fit kept its samples in a " + storage + ". Free some memory.");
        }
    }

    private static String gigabytes(double bytes) {
        return Numbers.plain(bytes / 1e9) + " GB";
    }
}
