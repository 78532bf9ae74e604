package org.shica.perf.result;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shica.Backend;

/**
 * Where a measurement was taken.
 *
 * @param processor its name, numbers and cache size, or {@link #UNKNOWN}
 * @param vectorBits 0 if the scalar kernels ran
 */
public record Machine(
        String processor, int cores, long memoryGigabytes, String system, int java, String blas, int vectorBits) {
    public static final String UNKNOWN = "an unknown processor";

    /** A virtual machine may hide the product's name, but not these numbers. The last two are Arm's. */
    private static final List<String> CPUINFO_KEYS =
            List.of("model name", "cpu family", "model", "cache size", "CPU implementer", "CPU part");

    public static Machine current() {
        long memory = ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                .getTotalMemorySize();
        return new Machine(
                findProcessor(),
                Runtime.getRuntime().availableProcessors(),
                Math.round(memory / 1e9),
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                Runtime.version().feature(),
                Backend.blasDetails().replaceAll("\\s+", " "),
                Backend.vectorBits());
    }

    /** Returns whether the JIT compiler makes the same code on both, and so removes the same allocations. */
    public boolean compilesLike(Machine other) {
        return system.equals(other.system) && java == other.java && vectorBits == other.vectorBits;
    }

    /** Returns whether the engine and its floors can be expected to keep the same ratio on both. */
    public boolean runsLike(Machine other) {
        return compilesLike(other)
                && !processor.equals(UNKNOWN)
                && processor.equals(other.processor)
                && cores == other.cores
                && blas.equals(other.blas);
    }

    @Override
    public String toString() {
        return processor + ", " + cores + " cores, " + memoryGigabytes + " GB, " + system + ", Java " + java + ", "
                + (vectorBits > 0 ? vectorBits + "-bit vectors" : "scalar kernels") + ", " + blas;
    }

    /** Describes the processor from the lines of Linux's /proc/cpuinfo. */
    static String describe(List<String> cpuinfo) {
        String description = CPUINFO_KEYS.stream()
                .flatMap(key -> entry(cpuinfo, key))
                .collect(Collectors.joining(", "))
                .replace("model name ", "");
        return description.isEmpty() ? UNKNOWN : description;
    }

    private static Stream<String> entry(List<String> cpuinfo, String key) {
        return cpuinfo.stream()
                .filter(line -> line.matches(key + "\\s*:.*"))
                .map(line -> line.replaceFirst("\\s*:\\s*", " ").strip())
                .limit(1);
    }

    private static String findProcessor() {
        Path cpuinfo = Path.of("/proc/cpuinfo");
        try {
            return Files.exists(cpuinfo) ? describe(Files.readAllLines(cpuinfo)) : UNKNOWN;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
