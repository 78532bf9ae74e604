package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shica.Backend;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.cli.internal.bench.BenchFile;
import org.shica.cli.internal.bench.BenchTiming;
import org.shica.cli.internal.bench.FitTimer;
import org.shica.cli.internal.bench.Shape;
import org.shica.internal.arithmetic.runtime.Owner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Time fits of simulated studies against the bare BLAS, and catch a regression.")
final class BenchCommand extends Subcommand {
    /** In ShICA-ML the first is bound by the posterior's exponentials, and the second by matrix products. */
    private static final List<String> DEFAULT_SHAPES = List.of("5,4,20000", "10,20,10000");

    private static final int MIN_ROUNDS = 6;

    @Option(
            names = "--shape",
            paramLabel = "M,P,N[,C]",
            description = "Subjects, components, samples, and channels if there are more of those than components."
                    + " Repeatable. Default: 5,4,20000 and 10,20,10000.")
    private List<String> shapes = new ArrayList<>();

    @Option(names = "--save", paramLabel = "FILE", description = "Write the figures as JSON, unless one has regressed.")
    private @Nullable Path save;

    @Option(
            names = "--against",
            paramLabel = "FILE",
            description = "Exit with status 1 if a ratio has grown past the threshold since this file was saved."
                    + " Its shapes, threads and options hold unless you give others.")
    private @Nullable Path against;

    @Option(
            names = "--threshold",
            paramLabel = "X",
            description =
                    "The growth allowed: a factor, or below 1 a share, so 1.3 and 0.3 are the same. Default: 1.3.")
    private @Nullable Double threshold;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to measure, and as long again to confirm a regression. Default: 12.")
    private double seconds = 12;

    @Option(names = "--threads", paramLabel = "N", description = "Default: 1, which other programs disturb least.")
    private @Nullable Integer threads;

    private final List<org.shica.Option<?>> fitOptions = Shica.declaredOptions().stream()
            .filter(option -> !option.name().equals("components"))
            .toList();
    private CommandSpec command = CommandSpec.create();

    @Spec
    void declareIn(CommandSpec spec) {
        command = spec;
        DeclaredOptions.add(spec, fitOptions);
    }

    @Override
    int run(Console console) {
        checkArguments();
        Optional<BenchFile> baseline = Optional.ofNullable(against).map(BenchFile::read);
        Map<String, String> options =
                new LinkedHashMap<>(baseline.map(BenchFile::options).orElse(Map.of()));
        DeclaredOptions.given(command, fitOptions).forEach((option, value) -> options.put(option.name(), value));
        int threadCount =
                threads != null ? threads : baseline.map(BenchFile::threads).orElse(1);
        Shica shica =
                Shica.auto().resources(Resources.defaults().threads(threadCount).cancelWhen(Interruption::requested));
        for (Map.Entry<String, String> option : options.entrySet()) {
            shica = shica.option(option.getKey(), option.getValue());
        }

        BenchFile now = new BenchFile(
                threadCount, options, machine(), measure(chosenShapes(baseline), shica, baseline, console));
        baseline.ifPresent(before -> noteDifferences(before, now, console));
        console.result("%s", table(now, baseline));
        List<BenchTiming> regressed = regressed(now.timings(), baseline);
        if (!regressed.isEmpty()) {
            console.error(String.format(
                    Locale.ROOT,
                    "The ratio grew by more than a factor of %s at %s, and stayed there when measured again.",
                    factor(),
                    regressed.stream().map(timing -> timing.shape().toString()).collect(Collectors.joining(" and "))));
            return ExitStatus.REGRESSED;
        }
        if (against != null) {
            console.summary("No ratio grew by more than a factor of %s.", factor());
        }
        if (save != null) {
            now.write(save);
            console.summary("Wrote %s", save);
        }
        return ExitStatus.DONE;
    }

    private void checkArguments() {
        if (!(seconds > 0 && Double.isFinite(seconds))) {
            throw new InvalidInputException("--seconds is " + seconds + ". Give a time above 0.");
        }
        if (threshold != null && against == null) {
            throw new InvalidInputException("--threshold has nothing to compare with. Add --against FILE.");
        }
        if (threshold != null && !(threshold > 0 && Double.isFinite(threshold))) {
            throw new InvalidInputException("--threshold is " + threshold + ". Give a factor such as 1.3.");
        }
        if (save != null
                && (Files.isDirectory(save)
                        || !Files.isWritable(save.toAbsolutePath().resolveSibling(".")))) {
            throw new InvalidInputException("--save " + save + " cannot be written. Name a file in a writable folder.");
        }
    }

    private double factor() {
        return threshold == null ? 1.3 : threshold < 1 ? 1 + threshold : threshold;
    }

    private List<Shape> chosenShapes(Optional<BenchFile> baseline) {
        if (shapes.isEmpty() && baseline.isPresent()) {
            return baseline.get().timings().stream().map(BenchTiming::shape).toList();
        }
        List<Shape> chosen = (shapes.isEmpty() ? DEFAULT_SHAPES : shapes)
                .stream().map(Shape::parse).distinct().toList();
        for (Shape shape : chosen) {
            if (baseline.isPresent() && baseline.get().find(shape).isEmpty()) {
                throw new InvalidInputException(against + " has no figure for --shape " + shape
                        + ". Leave the shape out, or save a file with it.");
            }
        }
        return chosen;
    }

    private List<BenchTiming> measure(List<Shape> chosen, Shica shica, Optional<BenchFile> baseline, Console console) {
        try (Owner owner = new Owner()) {
            List<FitTimer> timers = chosen.stream()
                    .map(shape -> owner.own(new FitTimer(shape, shica.components(shape.components()))))
                    .toList();
            List<BenchTiming> first = rounds(timers, "Timing", console);
            return regressed(first, baseline).isEmpty() ? first : rounds(timers, "Confirming", console);
        }
    }

    /** The shapes take turns, so that a spell of noise does not fall on one of them alone. */
    private List<BenchTiming> rounds(List<FitTimer> timers, String stage, Console console) {
        long start = System.nanoTime();
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - start < seconds * 1e9; round++) {
            console.progress(stage, round, 0);
            timers.forEach(FitTimer::runStretch);
        }
        return timers.stream().map(FitTimer::result).toList();
    }

    private List<BenchTiming> regressed(List<BenchTiming> timings, Optional<BenchFile> baseline) {
        return timings.stream()
                .filter(timing -> baseline.flatMap(before -> before.find(timing.shape()))
                        .filter(before -> timing.ratio() > factor() * before.ratio())
                        .isPresent())
                .toList();
    }

    private static Map<String, String> machine() {
        Map<String, String> machine = new LinkedHashMap<>();
        machine.put("shica", Backend.version());
        machine.put("java", System.getProperty("java.version", "unknown"));
        machine.put("blas", Backend.blasDetails());
        machine.put("vector_bits", Integer.toString(Backend.vectorBits()));
        return machine;
    }

    private void noteDifferences(BenchFile before, BenchFile now, Console console) {
        List<String> changes = new ArrayList<>();
        for (Map<String, String> facts :
                List.of(now.machine(), now.options(), Map.of("threads", Integer.toString(now.threads())))) {
            facts.forEach((name, value) -> {
                String earlier = name.equals("threads")
                        ? Integer.toString(before.threads())
                        : before.machine().getOrDefault(name, before.options().getOrDefault(name, "the default"));
                if (!value.equals(earlier)) {
                    changes.add(name + " was " + earlier + " and is " + value);
                }
            });
        }
        if (!changes.isEmpty()) {
            console.note("Since " + against + " was saved: " + String.join("; ", changes) + ".");
        }
    }

    private static Table table(BenchFile now, Optional<BenchFile> baseline) {
        Table table = new Table().row("shape", "fit", "passes", "ratio to dgemm", baseline.isPresent() ? "change" : "");
        for (BenchTiming timing : now.timings()) {
            String change = baseline.flatMap(before -> before.find(timing.shape()))
                    .map(before -> String.format(
                            Locale.ROOT,
                            "%+d%% from %.3g",
                            Math.round(100 * (timing.ratio() / before.ratio() - 1)),
                            before.ratio()))
                    .orElse("");
            table.row(
                    timing.shape(),
                    String.format(Locale.ROOT, "%.1f ms", 1e3 * timing.seconds()),
                    timing.passes(),
                    String.format(Locale.ROOT, "%.3g", timing.ratio()),
                    change);
        }
        return table;
    }
}
