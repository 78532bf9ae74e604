package org.shica.cli.internal.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Holds timings against a saved run.
 *
 * @param timeFactor the growth allowed in a ratio
 * @param memoryFactor the same in a peak of memory
 */
public record Comparison(BenchFile saved, double timeFactor, double memoryFactor) {
    /** A collection makes short-lived objects count as long-lived if they overflow a survivor space, of 4.8 MiB. */
    private static final long MEMORY_SLACK = 5L << 20;

    public boolean hasMemory() {
        return saved.costs().values().stream().allMatch(cost -> cost.peakBytes().isPresent());
    }

    /** Returns a clause for each cost that has grown too much, such as "The ratio grew by … at 5,4,100". */
    public List<String> regressions(List<BenchTiming> timings) {
        List<String> clauses = new ArrayList<>();
        add(
                clauses,
                "ratio",
                timeFactor,
                timings,
                now -> now.ratio() > timeFactor * before(now).ratio());
        add(
                clauses,
                "peak of memory",
                memoryFactor,
                timings,
                now -> before(now).peakBytes().stream()
                        .anyMatch(bytes -> now.peakBytes() > memoryFactor * (double) bytes + MEMORY_SLACK));
        return clauses;
    }

    /** Returns the sentence for timings without a regression. */
    public String allClear() {
        return "No ratio grew by more than a factor of " + timeFactor
                + (hasMemory() ? ", and no peak of memory by more than " + memoryFactor : "") + ".";
    }

    public BenchFile.Cost before(BenchTiming timing) {
        return Objects.requireNonNull(saved.costs().get(timing.shape()));
    }

    /** Returns a clause for each condition that is not the saved run's. */
    public List<String> differences(BenchFile.Conditions now) {
        Map<String, String> earlier = facts(saved.conditions());
        List<String> clauses = new ArrayList<>();
        facts(now).forEach((name, value) -> {
            if (!value.equals(earlier.get(name))) {
                clauses.add(name + " was " + earlier.getOrDefault(name, "the default") + " and is " + value);
            }
        });
        return clauses;
    }

    private static Map<String, String> facts(BenchFile.Conditions conditions) {
        Map<String, String> facts = new LinkedHashMap<>(conditions.machine());
        facts.putAll(conditions.options());
        facts.put("threads", Integer.toString(conditions.threads()));
        conditions.maxMemory().ifPresent(bytes -> facts.put("max-memory", (bytes >> 20) + "m"));
        return facts;
    }

    private static void add(
            List<String> clauses, String cost, double factor, List<BenchTiming> timings, Predicate<BenchTiming> grew) {
        String shapes = timings.stream()
                .filter(grew)
                .map(timing -> timing.shape().toString())
                .collect(Collectors.joining(" and "));
        if (!shapes.isEmpty()) {
            clauses.add("The " + cost + " grew by more than a factor of " + factor + " at " + shapes);
        }
    }
}
