package org.shica.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.cli.internal.Console;
import org.shica.formats.OutputFolder;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Write a simulated study of any size: one npy file for each subject, and the truth in DIR/truth.",
        footer = "%nGaussian sources get noise of a different level for each subject, the others noise of level 1."
                + " `mixed` is half Gaussian and half Laplace.")
final class SimulateCommand extends Subcommand {
    private static final String TRUTH = "truth";

    enum Sources {
        MIXED,
        GAUSSIAN,
        LAPLACE,
        UNIFORM,
        BINARY,
        SKEWED
    }

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(names = "--views", paramLabel = "M", description = "The number of subjects. Default: ${DEFAULT-VALUE}.")
    private int views = 5;

    @Option(names = "--components", paramLabel = "P", description = "Default: ${DEFAULT-VALUE}.")
    private int components = 4;

    @Option(names = "--samples", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private long samples = 1000;

    @Option(names = "--channels", paramLabel = "N", description = "Channels of each subject. Default: P.")
    private @Nullable Integer channels;

    @Option(
            names = "--sensor-noise",
            paramLabel = "X",
            description = "The standard deviation of white noise on each channel. Default: 0.")
    private double sensorNoise;

    @Option(
            names = "--sources",
            paramLabel = "mixed|gaussian|laplace|uniform|binary|skewed",
            description = "The sources' distribution. Default: mixed.")
    private Sources sources = Sources.MIXED;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
    private long seed;

    @Option(names = "--float32", description = "Write the recordings in single precision.")
    private boolean float32;

    @Override
    int run(Console console) {
        Simulation simulation = simulation();
        double values = (double) views * channels() * samples;
        double bytes = values * (float32 ? Float.BYTES : Double.BYTES) + (double) Double.BYTES * components * samples;
        try (OutputFolder out = output.prepare(earlierResults())) {
            out.requireSpace((long) bytes);
            ViewWriter writer = new ViewWriter(console, (long) values + components * samples);
            Npz.write(out.file(TRUTH + "/parameters.npz"), parameters(simulation));
            writer.write(simulation.sourcesView(), out.file(TRUTH + "/sources.npy"), false);
            IntStream.range(0, views)
                    .parallel()
                    .forEach(i -> writer.write(simulation.source(i), out.file(name(i)), float32));
            out.commit();
        }
        console.summary(
                "Wrote %d subjects of %,d channels by %,d samples (%s) to %s.",
                views, channels(), samples, ByteSize.describe(bytes), output.folder());
        return ExitStatus.DONE;
    }

    private Simulation simulation() {
        if (views < 1 || components < 1 || samples < 1 || channels() < components) {
            throw new InvalidInputException(
                    "Give --views, --components and --samples from 1, and at least as many --channels as components.");
        }
        Simulation empty = Simulation.of(views, samples, seed);
        Simulation simulation = switch (sources) {
            case MIXED -> Simulation.mixed(views, components, samples, seed);
            case GAUSSIAN -> Simulation.gaussian(views, components, samples, seed);
            case LAPLACE -> Simulation.laplace(views, components, samples, seed);
            case UNIFORM -> empty.add(components, SourceKind.UNIFORM, 1, 1);
            case BINARY -> empty.add(components, SourceKind.BINARY, 1, 1);
            case SKEWED -> empty.add(components, SourceKind.SKEWED, 1, 1);
        };
        return simulation.sensors(channels(), sensorNoise);
    }

    private int channels() {
        return channels == null ? components : channels;
    }

    private String name(int view) {
        String number = Integer.toString(view);
        return "view-" + "0".repeat(Integer.toString(views - 1).length() - number.length()) + number + ".npy";
    }

    /** An earlier study may have had more views, and none of them may stay among the new ones. */
    private String[] earlierResults() {
        List<String> names = new ArrayList<>(List.of(TRUTH));
        File folder = output.folder().toFile();
        String[] earlier = folder.list((unused, name) -> name.matches("view-\\d+\\.npy"));
        names.addAll(earlier == null ? List.of() : List.of(earlier));
        return names.toArray(String[]::new);
    }

    private Map<String, NpyArray> parameters(Simulation simulation) {
        Map<String, NpyArray> arrays = new LinkedHashMap<>();
        double[][] deviations = new double[views][];
        for (int i = 0; i < views; i++) {
            arrays.put("mixing_" + i, NpyArray.of(simulation.mixing(i)));
            deviations[i] = simulation.noiseDeviation(i);
        }
        arrays.put("noise_deviation", NpyArray.of(deviations));
        return arrays;
    }
}
