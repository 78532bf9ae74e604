package org.shica.cli.internal.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.shica.Diagnostics;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.blas.BlasSpeed;

/**
 * Times the fits of one simulated study. A fit is divided by bare calls of dgemm just before and after it, so that a
 * machine whose speed drifts changes both alike.
 */
public final class FitTimer {
    private static final long STRETCH_NANOS = 60_000_000;

    private final Shape shape;
    private final Shica shica;
    private final Views views;
    private final LongSupplier clock;
    private final List<Stretch> stretches = new ArrayList<>();

    /** Some fits in a row. Times are the means for one fit, in seconds, and the rest is the first fit's. */
    private record Stretch(
            double seconds, double elapsed, double ratio, int fits, Diagnostics first, long peak, long allocated) {}

    public FitTimer(Shape shape, Shica shica, Views views) {
        this.shape = shape;
        this.shica = shica.components(shape.components());
        this.views = views;
        // A thread's own time leaves out whatever else the machine runs. Helpers spin while they wait, so theirs is no
        // measure.
        // Elsewhere than on Linux that clock may tick too coarsely for one call of dgemm.
        clock = shica.resources().threads() == 1
                        && System.getProperty("os.name", "").equals("Linux")
                ? ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime
                : System::nanoTime;
    }

    /** Fits once, or as often as fills a short stretch of time, and returns the seconds that this took. */
    public double runStretch() {
        double before = BlasSpeed.gigaflops(clock);
        MemoryMeter memory = new MemoryMeter();
        Resources resources = shica.resources();
        // The engine asks at every tile, so it is seen at the same points in every run.
        Shica watched = shica.resources(resources.cancelWhen(() -> {
            memory.sample();
            return resources.cancelled();
        }));
        long begun = System.nanoTime();
        long start = clock.getAsLong();
        Diagnostics first = watched.fit(views).diagnostics();
        long peak = memory.peakBytes();
        long allocated = memory.allocatedBytes();
        int fits = 1;
        for (; clock.getAsLong() - start < STRETCH_NANOS; fits++) {
            watched.fit(views);
        }
        double seconds = (clock.getAsLong() - start) / 1e9 / fits;
        double elapsed = (System.nanoTime() - begun) / 1e9;
        double ratio = seconds * (before + BlasSpeed.gigaflops(clock)) / 2;
        stretches.add(new Stretch(seconds, elapsed / fits, ratio, fits, first, peak, allocated));
        return elapsed;
    }

    /**
     * Sums up the later half of the stretches, since the earlier ones ran while Java was compiling. Memory is their
     * least, since code that is not yet compiled only adds to it.
     */
    public BenchTiming result() {
        List<Stretch> warm = stretches.stream()
                .skip(stretches.size() / 2)
                .sorted(Comparator.comparingDouble(Stretch::seconds))
                .toList();
        int middle = (warm.size() - 1) / 2;
        Stretch median = warm.get(middle);
        return new BenchTiming(
                shape,
                median.seconds,
                warm.get(0).seconds,
                warm.get(warm.size() - 1).seconds,
                warm.stream().mapToDouble(Stretch::elapsed).sorted().toArray()[middle],
                stages(warm, median.seconds),
                warm.stream().mapToDouble(Stretch::ratio).sorted().toArray()[middle],
                median.first.dataPasses(),
                warm.stream().mapToInt(Stretch::fits).sum(),
                median.first.backend().getOrDefault("storage", "none"),
                warm.stream().mapToLong(Stretch::peak).min().orElseThrow(),
                warm.stream().mapToLong(Stretch::allocated).min().orElseThrow());
    }

    /** Shares a fit's seconds out in the proportions of the engine's own clock. What that leaves unnamed is "other". */
    private static Map<String, Double> stages(List<Stretch> warm, double seconds) {
        Map<String, Double> stages = new LinkedHashMap<>();
        warm.forEach(stretch -> stretch.first.seconds().forEach((name, time) -> stages.merge(name, time, Double::sum)));
        double total = stages.getOrDefault("total", Double.NaN);
        stages.remove("total");
        double named = stages.values().stream().mapToDouble(Double::doubleValue).sum();
        stages.merge("other", Math.max(0, total - named), Double::sum);
        stages.replaceAll((name, time) -> seconds * time / total);
        return stages;
    }
}
