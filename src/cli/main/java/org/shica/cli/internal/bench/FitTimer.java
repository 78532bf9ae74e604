package org.shica.cli.internal.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.blas.BlasSpeed;

/**
 * Times the fits of one simulated study. A fit is divided by bare calls of dgemm just before and after it, so that a
 * machine whose speed drifts changes both alike.
 */
public final class FitTimer implements AutoCloseable {
    private static final long STRETCH_NANOS = 60_000_000;

    private final Shape shape;
    private final Shica shica;
    private final Views views;
    private final LongSupplier clock;
    private final List<BenchTiming> stretches = new ArrayList<>();

    public FitTimer(Shape shape, Shica shica) {
        this.shape = shape;
        this.shica = shica;
        // A thread's own time leaves out whatever else the machine runs. Helpers spin while they wait, so theirs is no
        // measure.
        // Elsewhere than on Linux that clock may tick too coarsely for one call of dgemm.
        clock = shica.resources().threads() == 1
                        && System.getProperty("os.name", "").equals("Linux")
                ? ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime
                : System::nanoTime;
        views = shape.simulation().views();
    }

    /** Fits once, or as often as fills a short stretch of time. */
    public void runStretch() {
        double before = BlasSpeed.gigaflops(clock);
        long start = clock.getAsLong();
        int fits = 0;
        int passes;
        long nanos;
        do {
            passes = shica.fit(views).diagnostics().dataPasses();
            fits++;
            nanos = clock.getAsLong() - start;
        } while (nanos < STRETCH_NANOS);
        double seconds = nanos / 1e9 / fits;
        double ratio = seconds * (before + BlasSpeed.gigaflops(clock)) / 2;
        stretches.add(new BenchTiming(shape, seconds, ratio, passes, fits));
    }

    /** Returns the median of the later half of the stretches. The earlier ones ran while Java was compiling. */
    public BenchTiming result() {
        List<BenchTiming> warm = stretches.subList(stretches.size() / 2, stretches.size());
        return new BenchTiming(
                shape,
                median(warm, BenchTiming::seconds),
                median(warm, BenchTiming::ratio),
                warm.get(0).passes(),
                warm.stream().mapToInt(BenchTiming::fits).sum());
    }

    @Override
    public void close() {
        views.close();
    }

    private static double median(List<BenchTiming> timings, ToDoubleFunction<BenchTiming> field) {
        return timings.stream().mapToDouble(field).sorted().toArray()[(timings.size() - 1) / 2];
    }
}
