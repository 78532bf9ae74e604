package org.shica.perf.result;

import java.util.List;
import java.util.function.Function;
import org.shica.perf.workload.Shape;

/**
 * One quantity, measured one or more times.
 *
 * @param values for a JMH benchmark, one for each iteration of each fork
 */
public record Measurement(String name, Shape shape, int threads, String unit, List<Double> values) {
    public static Measurement once(String name, Shape shape, int threads, String unit, double value) {
        return new Measurement(name, shape, threads, unit, List.of(value));
    }

    /** Takes one value from each of several runs. */
    public static <T> Measurement of(
            String name, Shape shape, int threads, String unit, List<T> runs, Function<T, Double> value) {
        return new Measurement(
                name, shape, threads, unit, runs.stream().map(value).toList());
    }

    public static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    public double median() {
        return median(values);
    }
}
