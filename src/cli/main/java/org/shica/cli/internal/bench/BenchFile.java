package org.shica.cli.internal.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.shica.InvalidInputException;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/**
 * One run of the benchmark, as it is saved.
 *
 * @param options those that were given, so that a later version is timed with its own defaults
 * @param machine what did the arithmetic
 */
public record BenchFile(
        int threads, Map<String, String> options, Map<String, String> machine, List<BenchTiming> timings) {
    private static final String FORMAT = "shica-bench 1";

    public static BenchFile read(Path file) {
        JsonObject json = Json.read(file);
        if (!isOurs(json)) {
            throw new InvalidInputException(file + " is no result of shica bench. Give a file that its --save wrote.");
        }
        List<BenchTiming> timings = json.objects("timings").stream()
                .map(timing -> new BenchTiming(
                        Shape.parse(timing.string("shape")),
                        timing.number("seconds"),
                        timing.number("ratio"),
                        (int) timing.integer("passes"),
                        (int) timing.integer("fits")))
                .toList();
        if (timings.isEmpty()
                || !timings.stream().allMatch(timing -> timing.ratio() > 0 && Double.isFinite(timing.ratio()))) {
            throw new InvalidInputException(file + " has no ratios above 0 to compare with. Save it again.");
        }
        return new BenchFile((int) json.integer("threads"), json.texts("options"), json.texts("machine"), timings);
    }

    public void write(Path file) {
        List<?> rows = timings.stream()
                .map(timing -> Json.object(
                        "shape",
                        timing.shape().toString(),
                        "seconds",
                        timing.seconds(),
                        "ratio",
                        timing.ratio(),
                        "passes",
                        timing.passes(),
                        "fits",
                        timing.fits()))
                .toList();
        Json.write(
                file,
                Json.object(
                        "format", FORMAT, "threads", threads, "options", options, "machine", machine, "timings", rows));
    }

    public Optional<BenchTiming> find(Shape shape) {
        return timings.stream().filter(timing -> timing.shape().equals(shape)).findFirst();
    }

    private static boolean isOurs(JsonObject json) {
        return json.has("format") && json.string("format").equals(FORMAT);
    }
}
