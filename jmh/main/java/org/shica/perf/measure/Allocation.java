package org.shica.perf.measure;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.perf.result.Measurement;
import org.shica.perf.workload.PreparedFit;
import org.shica.perf.workload.PreparedFit.Input;
import org.shica.perf.workload.Shape;

/**
 * Counts the heap bytes that a step allocates, on one thread.
 *
 * <p>Vectors are objects until the JIT compiler has done its work. The count is taken in a JVM that waits for the
 * compiler (-Xbatch), after a fixed amount of work, so it does not depend on how busy the machine is.
 */
public final class Allocation {
    /** Enough tiles for a method that runs once a tile to reach the optimising compiler. */
    private static final int WARM_UP_SAMPLES = 5_000_000;

    private static final int REPEATS = 3;

    /** What is counted. */
    public enum Step {
        PASS("heapPerPass", Input.TILES, fit -> fit.eStep(Prior.PAPER)),
        PASS_IN_PLACE("heapPerPassInPlace", Input.BUFFERS, fit -> fit.eStep(Prior.PAPER)),
        ADAPTIVE_PASS("heapPerAdaptivePass", Input.TILES, fit -> fit.eStep(PreparedFit.ADAPTIVE)),
        ITERATION("heapPerIteration", Input.TILES, fit -> fit.iterate(1));

        private final String label;
        private final Input input;

        @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
        private final Consumer<PreparedFit> work;

        Step(String label, Input input, Consumer<PreparedFit> work) {
            this.label = label;
            this.input = input;
            this.work = work;
        }

        /** Returns its name in the results. */
        public String label() {
            return label;
        }
    }

    /** One step at one shape. */
    public record Case(Step step, Shape shape) {}

    private Allocation() {}

    public static List<Measurement> measure(List<Case> cases) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>();
        cases.forEach(each -> arguments.addAll(List.of(each.step.name(), each.shape.code())));
        List<String> lines = Processes.run(Processes.java("-Xbatch", Allocation.class, arguments))
                .lines()
                .toList();
        List<Measurement> measurements = new ArrayList<>();
        for (Case each : cases) {
            double bytes = Double.parseDouble(lines.get(measurements.size()));
            measurements.add(Measurement.once(each.step.label, each.shape, 1, "bytes", bytes));
        }
        return measurements;
    }

    /** Takes steps and shapes in turn, and prints a line of bytes for each pair. */
    public static void main(String[] arguments) {
        for (int k = 0; k < arguments.length; k += 2) {
            System.out.println(bytes(Step.valueOf(arguments[k]), Shape.parse(arguments[k + 1])));
        }
    }

    private static long bytes(Step step, Shape shape) {
        ThreadMXBean counter = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long least = Long.MAX_VALUE;
        try (PreparedFit fit = new PreparedFit(shape, step.input, 1)) {
            for (int call = 0; call < WARM_UP_SAMPLES / shape.components() / shape.samples() * 4 + REPEATS; call++) {
                long before = counter.getCurrentThreadAllocatedBytes();
                step.work.accept(fit);
                least = Math.min(least, counter.getCurrentThreadAllocatedBytes() - before);
            }
        }
        return least;
    }
}
