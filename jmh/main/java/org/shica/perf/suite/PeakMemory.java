package org.shica.perf.suite;

import static org.shica.perf.measure.Processes.command;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.shica.Shica;
import org.shica.perf.measure.Processes;
import org.shica.perf.measure.Usage;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;

/** The largest resident size of a whole process that fits the default to 4 GB of samples in its own direct buffers. */
record PeakMemory() implements Suite {
    private static final Shape SHAPE = new Shape(10, 10, 5_000_000);

    /** Fits the study, on the given number of threads. */
    public static void main(String[] arguments) {
        Shica shica = Shica.auto().threads(Integer.parseInt(arguments[0]));
        String storage =
                shica.fit(Workload.of(SHAPE).views()).diagnostics().backend().get("storage");
        if ("scratch file".equals(storage)) {
            throw new IllegalStateException("The fit kept its samples in a scratch file. Free some memory.");
        }
    }

    /** Returns the row for an in-memory fit of a shape. */
    static Goal goal(Shape shape, String origin, double peak) {
        double most = 1.2 * shape.bytes() + 400e6;
        return Goal.of(
                "Peak memory of a fit at " + shape + " from " + origin,
                "≤ " + Numbers.bytes(most),
                Numbers.bytes(peak),
                "the data are " + Numbers.bytes((double) shape.bytes()) + "; the goal is 1.2× that + 400 MB",
                peak <= most);
    }

    @Override
    public String name() {
        return "memory";
    }

    @Override
    public Optional<String> lacks(Setup setup) {
        return Setup.lacksMemory();
    }

    @Override
    public List<Measurement> measure(Setup setup) throws IOException, InterruptedException {
        Usage usage = Usage.of(Processes.java(
                "-XX:MaxDirectMemorySize=" + 2 * SHAPE.bytes(), PeakMemory.class, command(setup.threads())));
        return List.of(Measurement.once("peakMemory", SHAPE, setup.threads(), "bytes", usage.peakBytes()));
    }

    @Override
    public List<Goal> goals(Run run) {
        return List.of(goal(SHAPE, "a caller's direct buffers", run.median("peakMemory", SHAPE)));
    }
}
