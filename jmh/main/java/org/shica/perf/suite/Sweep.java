package org.shica.perf.suite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.shica.perf.measure.Effort;
import org.shica.perf.measure.Jmh;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Numbers;
import org.shica.perf.result.Run;
import org.shica.perf.workload.Shape;
import org.shica.perf.workload.Workload;

/**
 * Every step and floor along one axis through (5, 4, 10⁴). It runs on one thread, since a second one joins in only
 * above some size and would flatten the curves.
 *
 * @param symbol n, m, p or k
 */
public record Sweep(String name, String symbol, ToIntFunction<Shape> axis, List<Shape> shapes) implements Suite {
    public static final Sweep SAMPLES =
            along("samples", "n", Shape::samples, n -> new Shape(5, 4, n), 1_000, 10_000, 100_000, 1_000_000);
    public static final Sweep VIEWS =
            along("views", "m", Shape::views, m -> new Shape(m, 4, 10_000), 3, 10, 30, 100, 300);
    public static final Sweep COMPONENTS =
            along("components", "p", Shape::components, p -> new Shape(5, p, 10_000), 4, 10, 20, 50);

    private static final List<String> BENCHMARKS = List.of(
            "covariance",
            "dsyrk",
            "eigenproblem",
            "dsygvd",
            "jointDiagonalisation",
            "fitJ",
            "eStep",
            "dgemm",
            "read",
            "iteration",
            "fitMl");
    private static final double STEEPEST_SLOPE = 1.1;

    /** From this size on, one call outlasts an iteration. */
    private static final long HEAVY_BYTES = 100_000_000;

    static Sweep along(String name, String symbol, ToIntFunction<Shape> axis, IntFunction<Shape> at, int... values) {
        return new Sweep(name, symbol, axis, IntStream.of(values).mapToObj(at).toList());
    }

    @Override
    public List<Measurement> measure(Setup setup) {
        return measure(shapes, BENCHMARKS, List.of("fitMl"), setup);
    }

    /** The quick profile shares this JVM among all points, and runs the warm-ups first. */
    static List<Measurement> measure(List<Shape> shapes, List<String> benchmarks, List<String> warmUps, Setup setup) {
        if (setup.quick()) {
            warmUps.forEach(benchmark -> new Jmh(1, new Effort(0, 4_000, 1, 100)).time(benchmark, shapes.get(0)));
        }
        List<Measurement> measurements = new ArrayList<>();
        for (Shape shape : shapes) {
            Effort quick = new Effort(0, 150, shape.bytes() > HEAVY_BYTES ? 1 : 3, 50);
            Jmh jmh = new Jmh(1, setup.quick() ? quick : new Effort(2, 4_000, 5, 500));
            benchmarks.forEach(benchmark -> measurements.add(jmh.time(benchmark, shape)));
        }
        Workload.release();
        return measurements;
    }

    @Override
    public List<Goal> goals(Run run) {
        Goal goal = slopeGoal("a pass with the optimiser's step", run.named("iteration"));
        return List.of(equals(COMPONENTS) ? goal.forInformation() : goal);
    }

    /** Returns a benchmark's points on this axis, in ascending order. */
    public List<Measurement> curve(Run run, String benchmark) {
        return run.named(benchmark).stream()
                .filter(point -> shapes.contains(point.shape()))
                .sorted(Comparator.comparingDouble(this::logSize))
                .toList();
    }

    /** Asks that a cost grow no faster than this size. */
    Goal slopeGoal(String what, List<Measurement> curve) {
        double slope = slope(curve);
        double end = slope(curve.subList(curve.size() - 2, curve.size()));
        return Goal.of(
                "Log-log slope in " + symbol + " of " + what,
                "≤ " + STEEPEST_SLOPE,
                Numbers.plain(slope),
                "least squares over all points; " + Numbers.plain(end) + " between the last two",
                slope <= STEEPEST_SLOPE);
    }

    /** Returns the least-squares slope of log time against the log of this axis. */
    double slope(List<Measurement> curve) {
        double centre = curve.stream().mapToDouble(this::logSize).average().orElseThrow();
        double covariance = 0;
        double variance = 0;
        for (Measurement point : curve) {
            double x = logSize(point) - centre;
            covariance += x * Math.log(point.median());
            variance += x * x;
        }
        return covariance / variance;
    }

    private double logSize(Measurement point) {
        return Math.log(axis.applyAsInt(point.shape()));
    }
}
