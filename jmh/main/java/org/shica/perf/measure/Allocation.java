package org.shica.perf.measure;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.perf.result.Measurement;
import org.shica.perf.workload.FrameStream;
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

    /** So many that a single object for each sample is far more than the check's slack. */
    public static final Shape FRAMES = new Shape(10, 10, 4096);

    /** The steps of a live pipeline, which should allocate nothing. */
    public static final List<Case> LIVE = List.of(
            new Case(Step.LIVE_BLOCK, FRAMES),
            new Case(Step.LIVE_SAMPLES, FRAMES),
            new Case(Step.ADDED_SAMPLES, FRAMES));

    /** What is counted. */
    public enum Step {
        PASS("heapPerPass", ofFit(Input.TILES, fit -> fit.eStep(Prior.PAPER))),
        PASS_IN_PLACE("heapPerPassInPlace", ofFit(Input.BUFFERS, fit -> fit.eStep(Prior.PAPER))),
        ADAPTIVE_PASS("heapPerAdaptivePass", ofFit(Input.TILES, fit -> fit.eStep(PreparedFit.ADAPTIVE))),
        ITERATION("heapPerIteration", ofFit(Input.TILES, fit -> fit.iterate(1))),
        LIVE_BLOCK("heapLiveBlock", shape -> least(shape, new FrameStream(shape)::applyBlock)),
        LIVE_SAMPLES("heapLiveSamples", shape -> least(shape, new FrameStream(shape)::applyEach)),
        ADDED_SAMPLES("heapAddedSamples", shape -> least(shape, new FrameStream(shape)::addEach));

        private final String label;

        @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing that changes.
        private final ToLongFunction<Shape> bytes;

        Step(String label, ToLongFunction<Shape> bytes) {
            this.label = label;
            this.bytes = bytes;
        }

        private static ToLongFunction<Shape> ofFit(Input input, Consumer<PreparedFit> work) {
            return shape -> {
                try (PreparedFit fit = new PreparedFit(shape, input, 1)) {
                    return least(shape, () -> work.accept(fit));
                }
            };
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
            System.out.println(Step.valueOf(arguments[k]).bytes.applyAsLong(Shape.parse(arguments[k + 1])));
        }
    }

    private static long least(Shape shape, Runnable work) {
        ThreadMXBean counter = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        int calls = WARM_UP_SAMPLES / shape.components() / shape.samples() * 4 + REPEATS;
        long least = Long.MAX_VALUE;
        for (int call = 0; call < calls && least > 0; call++) {
            long before = counter.getCurrentThreadAllocatedBytes();
            work.run();
            least = Math.min(least, counter.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }
}
