package org.shica.cli.internal.bench;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/**
 * What a saved run of the benchmark tells a later one.
 *
 * @param costs by shape, in the order in which they were timed
 */
public record BenchFile(Conditions conditions, Map<Shape, Cost> costs) {
    private static final String FORMAT = "shica-bench 1";

    /**
     * How the fits were run.
     *
     * @param options the method and those that were given, so that a later version is timed with its own defaults
     * @param machine what did the arithmetic
     */
    public record Conditions(
            int threads, OptionalLong maxMemory, Map<String, String> options, Map<String, String> machine) {}

    /** The figures of one shape that must not grow. */
    public record Cost(double ratio, OptionalLong peakBytes) {}

    public static BenchFile read(Path file) {
        JsonObject json = Json.read(file);
        if (!json.has("format") || !json.string("format").equals(FORMAT)) {
            throw new InvalidInputException(file + " is no result of shica bench. Give a file that its --save wrote.");
        }
        Map<Shape, Cost> costs = new LinkedHashMap<>();
        for (JsonObject timing : json.objects("timings")) {
            Cost cost = new Cost(timing.number("ratio"), optional(timing, "peak_bytes"));
            Shape.parse(timing.string("shape")).forEach(shape -> costs.put(shape, cost));
        }
        if (costs.isEmpty()
                || !costs.values().stream().allMatch(cost -> cost.ratio > 0 && Double.isFinite(cost.ratio))) {
            throw new InvalidInputException(file + " has no ratios above 0 to compare with. Save it again.");
        }
        Map<String, String> options = json.texts("options");
        // A file that names no method holds the times of ShICA-ML.
        options.putIfAbsent("method", "ml");
        return new BenchFile(
                new Conditions(
                        (int) json.integer("threads"), optional(json, "max_memory"), options, json.texts("machine")),
                costs);
    }

    public static void write(Path file, Conditions conditions, List<BenchTiming> timings) {
        Map<String, @Nullable Object> json = Json.object("format", FORMAT, "threads", conditions.threads);
        conditions.maxMemory.ifPresent(bytes -> json.put("max_memory", bytes));
        json.put("options", conditions.options);
        json.put("machine", conditions.machine);
        json.put("timings", timings.stream().map(BenchTiming::json).toList());
        json.put("curves", Curve.among(timings).stream().map(Curve::json).toList());
        Json.write(file, json);
    }

    private static OptionalLong optional(JsonObject json, String key) {
        return json.has(key) ? OptionalLong.of(json.integer(key)) : OptionalLong.empty();
    }
}
