package org.shica.perf.measure;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs other programs to their end. */
public final class Processes {
    private Processes() {}

    /** Returns the checkout that this harness was built from. */
    public static Path root() {
        return Path.of(System.getProperty("shica.root", "."));
    }

    /** Returns a command line made of these words. */
    public static List<String> command(Object... words) {
        return List.of(words).stream().map(Object::toString).toList();
    }

    /** Returns the command that runs a class in a JVM like this one, with one more flag. */
    public static List<String> java(String flag, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>(command(Path.of(System.getProperty("java.home"), "bin", "java")));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(command(flag, "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return command;
    }

    /** Returns the standard output, or throws with the standard error if the program fails. */
    public static String run(List<String> command) throws IOException, InterruptedException {
        return run(command, Map.of());
    }

    public static String run(List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path errors = scratch.resolve("errors");
            ProcessBuilder builder = new ProcessBuilder(command).redirectError(errors.toFile());
            builder.environment().putAll(environment);
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            requireSuccess(process, command, errors);
            return output;
        }
    }

    public static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        run(command);
        return Math.round((System.nanoTime() - start) / 1e6) / 1e3;
    }

    static void requireSuccess(Process process, List<String> command, Path errors)
            throws IOException, InterruptedException {
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " ended with status " + process.exitValue() + ":\n"
                    + new String(Files.readAllBytes(errors), StandardCharsets.UTF_8));
        }
    }
}
