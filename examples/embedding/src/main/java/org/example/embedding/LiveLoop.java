package org.example.embedding;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.shica.LiveTransform;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.simulation.Simulation;

/**
 * Turns frames into sources as they arrive, and moves to a better model that is fitted in the background. An argument
 * names a CSV file for all that it delivered.
 */
public final class LiveLoop {
    private static final int SUBJECTS = 5;
    private static final int CHANNELS = 4;
    private static final int COMPONENTS = 4;
    private static final int BLOCK = 20;

    // In samples: the first fit ends at CALIBRATED, and the refit at GATHERED.
    private static final int CALIBRATED = 4000;
    private static final int GATHERED = 5000;
    private static final int RECORDED = 8000;

    private static final Simulation TRUTH = Simulation.mixed(SUBJECTS, CHANNELS, RECORDED, 0);
    private static final double[][] TRUE_SOURCES = TRUTH.sources();

    /** Subjects × channels × samples. It stands in for an amplifier, and for what you keep of its output. */
    private static final double[][][] RECORDING = TRUTH.arrays();

    /** Making a live transform takes a moment, so the background does that too. */
    private record Fitted(SharedModel model, LiveTransform live) {}

    private LiveLoop() {}

    public static void main(String[] arguments) throws InterruptedException, IOException {
        Shica shica = Shica.auto().components(COMPONENTS);
        Fitted first = fit(shica, CALIBRATED);

        DoubleBuffer frames = DoubleBuffer.allocate(BLOCK * SUBJECTS * CHANNELS);
        DoubleBuffer sources = DoubleBuffer.allocate(BLOCK * COMPONENTS);
        double[][] byFirst = transform(first.model);
        double[][] delivered = new double[COMPONENTS][RECORDED];

        Fitted current = first;
        CompletableFuture<Fitted> refit = new CompletableFuture<>();
        List<String> rows = new ArrayList<>();
        int sinceSwap = 0;
        // The recording repeats until the new model has seen all of it.
        for (long now = CALIBRATED; sinceSwap < RECORDED; now += BLOCK) {
            if (now == GATHERED) {
                // One thread, so that the loop keeps a core.
                refit.completeAsync(() -> fit(shica.startFrom(first.model).threads(1), GATHERED));
            }
            // This never waits: the old model serves until the new one is there. It throws if the refit failed.
            current = refit.getNow(current);

            int at = (int) (now % RECORDED);
            receive(at, frames);
            current.live.apply(frames, BLOCK, sources);
            deliver(sources, at, delivered);
            if (arguments.length > 0) {
                log(rows, at, current != first, delivered);
            }

            sinceSwap += current == first ? 0 : BLOCK;
        }
        check(delivered, transform(current.model), byFirst);
        if (arguments.length > 0) {
            Files.write(Path.of(arguments[0]), rows);
        }
    }

    private static Fitted fit(Shica shica, int samples) {
        double[][][] soFar = new double[SUBJECTS][CHANNELS][];
        for (int subject = 0; subject < SUBJECTS; subject++) {
            for (int channel = 0; channel < CHANNELS; channel++) {
                soFar[subject][channel] = Arrays.copyOf(RECORDING[subject][channel], samples);
            }
        }
        try (Views views = Views.copyOf(soFar)) {
            SharedModel model = shica.fit(views);
            return new Fitted(model, model.live());
        }
    }

    /** Waits for a block. Each sample's channels lie side by side, subject after subject. */
    private static void receive(int at, DoubleBuffer frames) throws InterruptedException {
        Thread.sleep(1);
        int index = 0;
        for (int sample = at; sample < at + BLOCK; sample++) {
            for (double[][] subject : RECORDING) {
                for (double[] channel : subject) {
                    frames.put(index++, channel[sample]);
                }
            }
        }
    }

    /** Stands in for whatever lies downstream. Each sample's sources lie side by side. */
    private static void deliver(DoubleBuffer sources, int at, double[][] delivered) {
        for (int index = 0; index < BLOCK * COMPONENTS; index++) {
            delivered[index % COMPONENTS][at + index / COMPONENTS] = sources.get(index);
        }
    }

    /** Adds a row for each sample of a block: 1 if the new model gave it, the sources, and the true sources. */
    private static void log(List<String> rows, int at, boolean refitted, double[][] delivered) {
        for (int sample = at; sample < at + BLOCK; sample++) {
            StringBuilder row = new StringBuilder(refitted ? "1" : "0");
            for (double[][] sources : List.of(delivered, TRUE_SOURCES)) {
                for (double[] source : sources) {
                    row.append(',').append(source[sample]);
                }
            }
            rows.add(row.toString());
        }
    }

    private static double[][] transform(SharedModel model) {
        try (Views views = Views.copyOf(RECORDING)) {
            return model.transform(views);
        }
    }

    private static void check(double[][] delivered, double[][] byRefit, double[][] byFirst) {
        for (int component = 0; component < COMPONENTS; component++) {
            if (!(relativeError(delivered[component], byRefit[component]) < 1e-9)) {
                throw new IllegalStateException(
                        "Source " + component + " is not what the new model's transform gives.");
            }
            // Another source in its place would give about 1.4, and a flipped sign 2.
            if (!(relativeError(delivered[component], byFirst[component]) < 0.5)) {
                throw new IllegalStateException("Source " + component + " lost its place or its sign in the refit.");
            }
        }
        System.out.println("The loop moved to the new model, and all sources kept their order and sign.");
    }

    private static double relativeError(double[] values, double[] reference) {
        double error = 0;
        double size = 0;
        for (int sample = 0; sample < RECORDED; sample++) {
            error += Math.pow(values[sample] - reference[sample], 2);
            size += Math.pow(reference[sample], 2);
        }
        return Math.sqrt(error / size);
    }
}
