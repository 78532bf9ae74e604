package org.shica.perf.measure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What a program took, from its start to its exit. Memory is read from Linux's /proc as it runs.
 *
 * @param peakBytes its largest resident size, mapped files included
 * @param peakAnonymousBytes the same without pages that the system can drop and read again from a file
 */
public record Usage(double seconds, double peakBytes, double peakAnonymousBytes) {
    private static final long POLL_MILLIS = 20;

    /** Runs a program, which must exec and not fork whatever is to be measured. */
    public static Usage of(List<String> command) throws IOException, InterruptedException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path log = scratch.resolve("log");
            long start = System.nanoTime();
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            double peak = 0;
            double anonymous = 0;
            while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                List<String> status = status(process);
                peak = Math.max(peak, bytes(status, "VmHWM:"));
                anonymous = Math.max(anonymous, bytes(status, "RssAnon:"));
            }
            Processes.requireSuccess(process, command, log);
            if (peak == 0) {
                throw new IOException("The memory of " + String.join(" ", command) + " could not be read from /proc.");
            }
            return new Usage(Math.round((System.nanoTime() - start) / 1e6) / 1e3, peak, anonymous);
        }
    }

    private static List<String> status(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"));
        } catch (IOException justEnded) {
            return List.of();
        }
    }

    private static double bytes(List<String> status, String key) {
        return status.stream()
                .filter(line -> line.startsWith(key))
                .mapToDouble(line -> 1024 * Double.parseDouble(line.replaceAll("\\D", "")))
                .sum();
    }
}
