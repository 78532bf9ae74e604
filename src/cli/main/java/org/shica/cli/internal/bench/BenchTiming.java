package org.shica.cli.internal.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shica.formats.internal.json.Json;

/**
 * What the fit of one shape cost.
 *
 * @param seconds the median time of a fit
 * @param fastest the least time of a fit, in seconds
 * @param slowest the greatest
 * @param elapsed the median by the wall clock, which counts waiting for the disk and for other programs too
 * @param stages the parts of {@code seconds}, under the names of fit.json
 * @param ratio a fit's time, divided by that of 10⁹ operations of dgemm on one thread
 * @param passes how often a fit read the data
 * @param fits how many fits were timed
 * @param storage where a fit kept its samples
 * @param peakBytes the most memory that a fit held
 * @param allocatedBytes all that a fit took from the heap, garbage included
 */
public record BenchTiming(
        Shape shape,
        double seconds,
        double fastest,
        double slowest,
        double elapsed,
        Map<String, Double> stages,
        double ratio,
        int passes,
        int fits,
        String storage,
        long peakBytes,
        long allocatedBytes) {

    Map<String, @Nullable Object> json() {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("shape", shape.toString());
        json.put("seconds", seconds);
        json.put("spread", Json.object("fastest", fastest, "slowest", slowest));
        json.put("elapsed_seconds", elapsed);
        json.put("stages", stages);
        json.put("ratio", ratio);
        json.put("passes", passes);
        json.put("fits", fits);
        json.put("storage", storage);
        json.put("peak_bytes", peakBytes);
        json.put("allocated_bytes", allocatedBytes);
        return json;
    }
}
