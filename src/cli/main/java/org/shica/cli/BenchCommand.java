package org.shica.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.shica.Backend;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import org.shica.cli.internal.bench.BenchFile;
import org.shica.cli.internal.bench.BenchTiming;
import org.shica.cli.internal.bench.Comparison;
import org.shica.cli.internal.bench.Curve;
import org.shica.cli.internal.bench.FitTimer;
import org.shica.cli.internal.bench.Shape;
import org.shica.formats.OutputFolder;
import org.shica.study.internal.figure.Figure;
import org.shica.study.internal.figure.FigurePainter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(description = "Time fits of simulated studies, show how cost grows with size, and catch a regression.")
final class BenchCommand extends Subcommand {
    /** In ShICA-ML the first is bound by the posterior's exponentials, and the second by matrix products. */
    private static final List<String> DEFAULT_SHAPES = List.of("5,4,20000", "10,20,10000");

    private static final String METHOD = "method";
    private static final int MIN_ROUNDS = 6;

    /** Compiling takes a small part of so many seconds, so fits that have run this long need no more rounds. */
    private static final double WARM_SECONDS = 20;

    @Option(
            names = "--shape",
            paramLabel = "M,P,N[,C]",
            description = "Subjects, components, samples, and channels if there are more of those than components."
                    + " Each may be a range: 1e4:1e7 goes up in two steps to a factor of 10, and 4:64x2 by factors of 2."
                    + " Repeatable. Default: 5,4,20000 and 10,20,10000.")
    private List<String> shapes = new ArrayList<>();

    @Option(names = "--save", paramLabel = "FILE", description = "Write the figures as JSON, unless one has regressed.")
    private @Nullable Path save;

    @Option(names = "--plot", paramLabel = "DIR", description = "Draw time and memory along each range, as PNG files.")
    private @Nullable Path plot;

    @Option(
            names = "--against",
            paramLabel = "FILE",
            description = "Exit with status 1 if a ratio or a peak of memory has grown past its threshold since this"
                    + " file was saved. Its shapes, threads, memory limit and options hold unless you give others.")
    private @Nullable Path against;

    @Option(
            names = "--threshold",
            paramLabel = "X",
            description =
                    "The growth allowed in a ratio: a factor, or below 1 a share, so 1.3 and 0.3 are the same. Default: 1.3.")
    private @Nullable Double threshold;

    @Option(names = "--memory-threshold", paramLabel = "X", description = "The same for memory. Default: 1.3.")
    private @Nullable Double memoryThreshold;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to measure, and as long again to confirm a regression. Default: 12.")
    private double seconds = 12;

    @Option(names = "--threads", paramLabel = "N", description = "Default: 1, which other programs disturb least.")
    private @Nullable Integer threads;

    @Option(
            names = "--max-memory",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description =
                    "Memory for a fit's samples, such as 512m or 8g. The rest goes to a scratch file, and the studies are read from files.")
    private @Nullable Long maxMemory;

    @Option(
            names = "--scratch",
            paramLabel = "DIR",
            description = "The folder for the simulated studies and scratch files. Default: the temporary folder.")
    private @Nullable Path scratch;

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
        Optional<Comparison> baseline = comparison();
        List<Shape> chosen = chosenShapes(baseline.map(Comparison::saved));
        BenchFile.Conditions conditions =
                conditions(baseline.map(before -> before.saved().conditions()));
        Shica shica = Shica.auto().resources(resources(conditions, console));
        for (Map.Entry<String, String> option : conditions.options().entrySet()) {
            shica = shica.option(option.getKey(), option.getValue());
        }

        List<BenchTiming> timings;
        try (OutputFolder pictures = plot == null ? null : preparePictures(plot, chosen)) {
            timings = measure(chosen, shica, baseline, console);
            baseline.map(before -> before.differences(conditions))
                    .filter(changes -> !changes.isEmpty())
                    .ifPresent(changes ->
                            console.note("Since " + against + " was saved: " + String.join("; ", changes) + "."));
            console.result("%s", table(timings, baseline));
            List<Curve> curves = Curve.among(timings);
            if (!curves.isEmpty()) {
                console.result("%n%s", slopes(curves));
            }
            if (pictures != null) {
                draw(curves, conditions.options().getOrDefault(METHOD, ""), pictures);
                console.summary("Drew the curves in %s", pictures.path());
            }
        }
        List<String> regressions = regressions(timings, baseline);
        regressions.forEach(clause -> console.error(clause + ", and stayed there when measured again."));
        if (!regressions.isEmpty()) {
            return ExitStatus.REGRESSED;
        }
        baseline.ifPresent(before -> console.summary("%s", before.allClear()));
        if (save != null) {
            BenchFile.write(save, conditions, timings);
            console.summary("Wrote %s", save);
        }
        return ExitStatus.DONE;
    }

    private void checkArguments() {
        if (!(seconds > 0 && Double.isFinite(seconds))) {
            throw new InvalidInputException("--seconds is " + seconds + ". Give a time above 0.");
        }
        if (save != null
                && (Files.isDirectory(save)
                        || !Files.isWritable(save.toAbsolutePath().resolveSibling(".")))) {
            throw new InvalidInputException("--save " + save + " cannot be written. Name a file in a writable folder.");
        }
    }

    private Optional<Comparison> comparison() {
        double timeFactor = factor("--threshold", threshold);
        double memoryFactor = factor("--memory-threshold", memoryThreshold);
        if (against == null) {
            return Optional.empty();
        }
        Comparison comparison = new Comparison(BenchFile.read(against), timeFactor, memoryFactor);
        if (memoryThreshold != null && !comparison.hasMemory()) {
            throw new InvalidInputException(
                    against + " has no peaks of memory. Save it again, or leave --memory-threshold out.");
        }
        return Optional.of(comparison);
    }

    private double factor(String option, @Nullable Double given) {
        if (given == null) {
            return 1.3;
        }
        if (against == null) {
            throw new InvalidInputException(option + " has nothing to compare with. Add --against FILE.");
        }
        if (!(given > 0 && Double.isFinite(given))) {
            throw new InvalidInputException(option + " is " + given + ". Give a factor such as 1.3.");
        }
        return given < 1 ? 1 + given : given;
    }

    private List<Shape> chosenShapes(Optional<BenchFile> baseline) {
        if (shapes.isEmpty() && baseline.isPresent()) {
            return List.copyOf(baseline.get().costs().keySet());
        }
        List<Shape> chosen = (shapes.isEmpty() ? DEFAULT_SHAPES : shapes)
                .stream().flatMap(text -> Shape.parse(text).stream()).distinct().toList();
        for (Shape shape : chosen) {
            if (baseline.isPresent() && !baseline.get().costs().containsKey(shape)) {
                throw new InvalidInputException(against + " has no figure for --shape " + shape
                        + ". Leave the shape out, or save a file with it.");
            }
        }
        return chosen;
    }

    private BenchFile.Conditions conditions(Optional<BenchFile.Conditions> saved) {
        Map<String, String> options =
                new LinkedHashMap<>(saved.map(BenchFile.Conditions::options).orElse(Map.of(METHOD, "auto")));
        DeclaredOptions.given(command, fitOptions).forEach((option, value) -> options.put(option.name(), value));
        Map<String, String> machine = new LinkedHashMap<>();
        machine.put("shica", Backend.version());
        machine.put("java", System.getProperty("java.version", "unknown"));
        machine.put("blas", Backend.blasDetails());
        machine.put("vector_bits", Integer.toString(Backend.vectorBits()));
        return new BenchFile.Conditions(
                threads != null
                        ? threads
                        : saved.map(BenchFile.Conditions::threads).orElse(1),
                maxMemory != null
                        ? OptionalLong.of(maxMemory)
                        : saved.map(BenchFile.Conditions::maxMemory).orElse(OptionalLong.empty()),
                options,
                machine);
    }

    /** Drawing a fit's progress would be timed with it. */
    private Resources resources(BenchFile.Conditions conditions, Console console) {
        OptionalLong limit = conditions.maxMemory();
        return ResourceOptions.resources(
                        console, conditions.threads(), limit.isPresent() ? limit.getAsLong() : null, scratch)
                .listener(Resources.defaults().listener());
    }

    private List<BenchTiming> measure(List<Shape> chosen, Shica shica, Optional<Comparison> baseline, Console console) {
        try (BenchStudies studies = new BenchStudies(chosen, shica.resources(), console)) {
            List<FitTimer> timers = chosen.stream()
                    .map(shape -> new FitTimer(shape, shica, studies.simulate(shape)))
                    .toList();
            List<BenchTiming> first = rounds(timers, "Timing", console);
            return regressions(first, baseline).isEmpty() ? first : rounds(timers, "Confirming", console);
        }
    }

    /** The shapes take turns, so that a spell of noise does not fall on one of them alone. */
    private List<BenchTiming> rounds(List<FitTimer> timers, String stage, Console console) {
        long start = System.nanoTime();
        double[] spent = new double[timers.size()];
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - start < seconds * 1e9; round++) {
            console.progress(stage, round, 0);
            for (int k = 0; k < spent.length; k++) {
                if (spent[k] < Math.max(seconds, WARM_SECONDS)) {
                    spent[k] += timers.get(k).runStretch();
                }
            }
        }
        return timers.stream().map(FitTimer::result).toList();
    }

    private static List<String> regressions(List<BenchTiming> timings, Optional<Comparison> baseline) {
        return baseline.map(before -> before.regressions(timings)).orElse(List.of());
    }

    private static OutputFolder preparePictures(Path folder, List<Shape> chosen) {
        if (!Curve.anyAmong(chosen)) {
            throw new InvalidInputException("--plot has no curve to draw. Give a range, as in --shape 5,4,1e4:1e6.");
        }
        if (Files.isRegularFile(folder)) {
            throw new InvalidInputException("--plot " + folder + " is a file. Name a folder.");
        }
        try {
            FigurePainter.loadFonts();
        } catch (LinkageError | InternalError | RuntimeException noFonts) {
            throw new ResourceException(
                    "This Java cannot draw text (" + noFonts + "). Install fontconfig and a font, or leave --plot out.",
                    noFonts);
        }
        return OutputFolder.prepare(folder, true);
    }

    private static void draw(List<Curve> curves, String method, OutputFolder pictures) {
        for (Curve curve : curves) {
            for (Figure figure : curve.figures(method)) {
                pictures.write(figure.name() + ".png", file -> FigurePainter.writeCurves(figure, file));
            }
        }
        pictures.commit();
    }

    private static Table table(List<BenchTiming> timings, Optional<Comparison> baseline) {
        Table table =
                new Table().row("shape", "fit", "spread", "passes", "ratio to dgemm", "peak", "allocated", "storage");
        for (BenchTiming timing : timings) {
            String ratio = String.format(Locale.ROOT, "%.3g", timing.ratio());
            String peak = ByteSize.describe((double) timing.peakBytes());
            if (baseline.isPresent()) {
                BenchFile.Cost before = baseline.get().before(timing);
                ratio += change(timing.ratio(), before.ratio());
                if (before.peakBytes().orElse(0) > 0) {
                    peak += change((double) timing.peakBytes(), (double)
                            before.peakBytes().getAsLong());
                }
            }
            table.row(
                    timing.shape(),
                    timing.seconds() < 1
                            ? String.format(Locale.ROOT, "%.1f ms", 1e3 * timing.seconds())
                            : String.format(Locale.ROOT, "%.2f s", timing.seconds()),
                    timing.fits() == 1
                            ? "one fit"
                            : Math.round(100 * (timing.slowest() - timing.fastest()) / timing.seconds()) + "%",
                    timing.passes(),
                    ratio,
                    peak,
                    ByteSize.describe((double) timing.allocatedBytes()),
                    timing.storage());
        }
        return table;
    }

    private static String change(double now, double before) {
        return String.format(Locale.ROOT, " (%+d%%)", Math.round(100 * (now / before - 1)));
    }

    private static Table slopes(List<Curve> curves) {
        Table table = new Table().row("log-log slope at", "against", "time", "time, last two", "peak");
        for (Curve curve : curves) {
            table.row(
                    curve.name(),
                    curve.size(),
                    String.format(Locale.ROOT, "%.2f", curve.slope(BenchTiming::seconds)),
                    String.format(Locale.ROOT, "%.2f", curve.end().slope(BenchTiming::seconds)),
                    String.format(Locale.ROOT, "%.2f", curve.slope(BenchTiming::peakBytes)));
        }
        return table;
    }
}
