package org.shica.study.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Store;

/**
 * A copy of some views in which they share nothing. Each view gets random phases of its own, the same for all its
 * channels, so it keeps its spectra, its covariance and its gaps. Runs are centred. The copy goes to a scratch file if
 * the memory does not hold it.
 */
final class Scrambled implements AutoCloseable {
    /** A longer segment is scrambled in pieces, whose transforms are quick. */
    private static final int MAX_PIECE = 1 << 13;

    private static final int TILE = 256;
    private static final int MAX_VALUES_READ = 1 << 20;

    private final Store store;
    private final List<Copy> copies = new ArrayList<>();

    private record Copy(ViewInfo info, Store store, int firstRow) implements ViewSource {
        @Override
        public ViewReader open() {
            return (channel, channels, first, samples, into, offset, stride) ->
                    store.read(firstRow + channel, channels, first, samples, into, offset, stride);
        }

        @Override
        public boolean resident() {
            return true;
        }
    }

    private record Piece(int from, int to, Consumer<double[]> scrambler) {}

    private Scrambled(List<ViewSource> views, Workers workers) {
        int samples = Math.toIntExact(views.get(0).info().samples());
        int rows = views.stream().mapToInt(view -> view.info().channels()).sum();
        store = new Store(rows, samples, Math.min(samples, TILE), 1, false, workers.memory());
        int row = 0;
        for (ViewSource view : views) {
            copies.add(new Copy(view.info(), store, row));
            row += view.info().channels();
        }
    }

    static Scrambled of(List<ViewSource> views, SplittableRandom random, Workers workers) {
        Scrambled scrambled = new Scrambled(views, workers);
        try {
            for (int i = 0; i < views.size(); i++) {
                scrambled.fill(views.get(i), scrambled.copies.get(i).firstRow, random, workers);
            }
            return scrambled;
        } catch (RuntimeException | Error e) {
            scrambled.close();
            throw e;
        }
    }

    Views views() {
        return Views.of(copies);
    }

    @Override
    public void close() {
        store.close();
    }

    private void fill(ViewSource view, int firstRow, SplittableRandom random, Workers workers) {
        ViewInfo info = view.info();
        int n = (int) info.samples();
        int band = Math.max(1, MAX_VALUES_READ / n);
        List<Piece> pieces = pieces(info.timeline(), random);
        try (ViewReader reader = view.open()) {
            workers.forEach("", (info.channels() + band - 1) / band, (k, slot) -> {
                int channels = Math.min(band, info.channels() - k * band);
                double[] values = new double[channels * n];
                reader.read(k * band, channels, 0, n, values, 0, n);
                for (int c = 0; c < channels; c++) {
                    scramble(values, c * n, info.runs(), pieces);
                }
                store.write(firstRow + k * band, channels, 0, n, values, 0, n);
            });
        }
    }

    private static List<Piece> pieces(Timeline timeline, SplittableRandom random) {
        List<Piece> pieces = new ArrayList<>();
        long[] borders = timeline.borders();
        for (int s = 1; s < borders.length; s++) {
            for (int from = (int) borders[s - 1]; from < borders[s]; from += MAX_PIECE) {
                int to = (int) Math.min(borders[s], from + (long) MAX_PIECE);
                pieces.add(new Piece(from, to, Fourier.randomPhases(to - from, random)));
            }
        }
        return pieces;
    }

    private static void scramble(double[] values, int start, List<Long> runs, List<Piece> pieces) {
        int end = start;
        for (long run : runs) {
            centre(values, end, end + (int) run);
            end += (int) run;
        }
        for (Piece piece : pieces) {
            int from = start + piece.from;
            double[] part = new double[piece.to - piece.from];
            Arrays.setAll(part, t -> Double.isNaN(values[from + t]) ? 0 : values[from + t]);
            piece.scrambler.accept(part);
            for (int t = 0; t < part.length; t++) {
                values[from + t] = Double.isNaN(values[from + t]) ? Double.NaN : part[t];
            }
        }
    }

    /** The mean is taken about one of the values, so that a flat channel stays flat to the last bit. */
    private static void centre(double[] values, int from, int to) {
        double one = Arrays.stream(values, from, to)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
        double mean = Arrays.stream(values, from, to)
                .filter(Double::isFinite)
                .map(value -> value - one)
                .average()
                .orElse(0);
        for (int t = from; t < to; t++) {
            values[t] = values[t] - one - mean;
        }
    }
}
