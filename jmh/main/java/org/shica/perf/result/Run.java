package org.shica.perf.result;

import java.util.List;
import java.util.NoSuchElementException;
import org.shica.perf.workload.Shape;

/**
 * One run of one suite. Only measurements of the same run are divided by each other.
 *
 * @param profile "quick" or "full"
 * @param seconds how long the suite took
 */
public record Run(
        String suite, String profile, String date, long seconds, Machine machine, List<Measurement> measurements) {
    /** Returns the median of the first measurement of this name and shape. */
    public double median(String name, Shape shape) {
        return named(name).stream()
                .filter(measurement -> measurement.shape().equals(shape))
                .findFirst()
                .orElseThrow(() -> new NoSuchElementException(
                        "The stored suite " + suite + " lacks " + name + " at " + shape + ". Run it again."))
                .median();
    }

    public List<Measurement> named(String name) {
        return measurements.stream()
                .filter(measurement -> measurement.name().equals(name))
                .toList();
    }
}
