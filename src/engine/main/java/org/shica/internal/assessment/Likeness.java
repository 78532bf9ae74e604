package org.shica.internal.assessment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.shica.Finding;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.Phrases;
import org.shica.internal.reduction.ViewReduction;

/**
 * Where the subjects' channels are more alike than two brains make them. It reads a few blocks of each subject.
 *
 * @param copies pairs of views that hold one recording, though perhaps through other filters
 * @param channels those that are nearly the same in everyone, as {@link #channelsOf} names them
 */
public record Likeness(List<List<ViewReduction>> copies, List<String> channels) {
    private static final Likeness NONE = new Likeness(List.of(), List.of());

    private static final int BLOCKS = 4;
    private static final int MAX_BLOCK = 256;

    /** So many channels tell a copy, and so many views tell a channel that is the same in all. */
    private static final int ENOUGH = 8;

    private static final int MAX_COMPARED = 512;

    /** A copy differs by this share of the usual difference, at the frequencies that its filters pass. */
    private static final double NEAR = 0.02;

    /** One tone reaches four frequencies through the taper. */
    private static final int MIN_FREQUENCIES = 8;

    /** The common part of such a channel has this many times the power of the subject's own. */
    private static final double MIN_RATIO = 3;

    /** And that ratio is this many times that of every ordinary channel. */
    private static final double GAP = 10;

    /** Takes all the views that were given to the fit, and those of them to compare. */
    static Likeness of(List<ViewReduction> views, Executors inputs) {
        long samples = views.get(0).info().samples();
        int block = Integer.highestOneBit((int) Math.min(MAX_BLOCK, samples / BLOCKS));
        if (views.size() < 3
                || block < 4 * MIN_FREQUENCIES
                || views.stream().anyMatch(view -> view.info().channels() > Impostors.MAX_CHANNELS)) {
            return NONE;
        }
        List<Map<String, Integer>> places =
                views.stream().map(Likeness::channelsOf).toList();
        List<String> common = places.get(0).keySet().stream()
                .filter(name -> places.stream().allMatch(own -> own.containsKey(name)))
                .limit(MAX_COMPARED)
                .toList();
        if (common.size() < 2) {
            return NONE;
        }
        List<Matrix> excerpts = inputs.only(
                        views.stream().mapToInt(ViewReduction::inputIndex).toArray())
                .each(
                        "",
                        i -> excerpt(
                                common.stream()
                                        .limit(i < ENOUGH ? MAX_COMPARED : ENOUGH)
                                        .mapToInt(name -> places.get(i).getOrDefault(name, 0))
                                        .toArray(),
                                block));
        return new Likeness(
                copies(views, excerpts, block),
                sameInAll(common, excerpts.subList(0, Math.min(ENOUGH, excerpts.size()))));
    }

    /** Names pairs of copies, which bring doubt on every component. */
    public static Finding nearDuplicates(List<List<ViewReduction>> pairs, int components) {
        List<String> names = pairs.stream()
                .map(pair ->
                        pair.get(0).info().name() + " and " + pair.get(1).info().name())
                .toList();
        return new Finding(
                Finding.Code.NEAR_DUPLICATE,
                "These are nearly the same recording, so what is that subject's own looks shared: "
                        + Phrases.listed(names) + ". Remove the copy, and fit again.",
                pairs.stream()
                        .flatMap(List::stream)
                        .map(ViewReduction::inputIndex)
                        .distinct()
                        .sorted()
                        .toList(),
                IntStream.range(0, components).boxed().toList());
    }

    /** Returns the place of each channel that the fit kept, by the name under which it corresponds to others. */
    static Map<String, Integer> channelsOf(ViewReduction view) {
        List<String> names = ChannelNames.canonical(view.info().channelNames());
        Map<String, Integer> places = new LinkedHashMap<>();
        IntStream.range(0, view.scale().length)
                .filter(c -> view.scale()[c] > 0)
                .forEach(c -> places.put(names.isEmpty() ? "" + c : names.get(c), c));
        return places;
    }

    /** Returns what reads channels × the blocks in turn, each about its mean and tapered. A gap reads as 0. */
    private static Executors.Task<Matrix> excerpt(int[] channels, int block) {
        int top = Arrays.stream(channels).min().orElseThrow();
        int height = Arrays.stream(channels).max().orElseThrow() + 1 - top;
        return (view, workers) -> {
            Matrix excerpt = new Matrix(channels.length, BLOCKS * block);
            double[] taper = new double[block];
            Arrays.setAll(taper, t -> Math.pow(Math.sin(Math.PI * t / block), 2));
            double[] values = new double[height * block];
            long part = view.info().samples() / BLOCKS;
            try (ViewReader reader = view.open()) {
                for (int b = 0; b < BLOCKS; b++) {
                    reader.read(top, height, b * part + (part - block) / 2, block, values, 0, block);
                    for (int c = 0; c < channels.length; c++) {
                        int from = (channels[c] - top) * block;
                        double mean = Arrays.stream(values, from, from + block)
                                .filter(Double::isFinite)
                                .average()
                                .orElse(0);
                        for (int t = 0; t < block; t++) {
                            double value = values[from + t];
                            excerpt.data()[(c * BLOCKS + b) * block + t] =
                                    Double.isFinite(value) ? taper[t] * (value - mean) : 0;
                        }
                    }
                }
            }
            return excerpt;
        };
    }

    /** A filter multiplies every channel and block by one number at each frequency, so a copy is coherent there. */
    private static List<List<ViewReduction>> copies(List<ViewReduction> views, List<Matrix> excerpts, int block) {
        Fourier fourier = Fourier.atLeast(block);
        List<double[][]> spectra = excerpts.stream()
                .map(excerpt -> IntStream.range(0, Math.min(ENOUGH, excerpt.rows()) * BLOCKS)
                        .mapToObj(k -> fourier.spectrum(Arrays.copyOfRange(excerpt.data(), k * block, (k + 1) * block)))
                        .toArray(double[][]::new))
                .toList();
        int m = views.size();
        int[][] agreeing = new int[m][m];
        for (int f = 1; f < block / 2; f++) {
            double[][] distances = incoherence(spectra, f);
            double[] usual = Arrays.stream(distances)
                    .mapToDouble(row -> new Median().evaluate(row))
                    .toArray();
            for (int i = 0; i < m; i++) {
                for (int l = 0; l < i; l++) {
                    agreeing[i][l] += distances[i][l] < NEAR * Math.min(usual[i], usual[l]) ? 1 : 0;
                }
            }
        }
        List<List<ViewReduction>> copies = new ArrayList<>();
        for (int i = 0; i < m; i++) {
            for (int l = 0; l < i; l++) {
                if (agreeing[i][l] >= MIN_FREQUENCIES) {
                    copies.add(List.of(views.get(l), views.get(i)));
                }
            }
        }
        return copies;
    }

    /** Returns one less the squared coherence of each two views. The diagonal is NaN, which a median leaves out. */
    private static double[][] incoherence(List<double[][]> spectra, int frequency) {
        int m = spectra.size();
        int n = 2 * spectra.get(0).length;
        Matrix values = Matrix.of(m, n, (i, k) -> spectra.get(i)[k / 2][2 * frequency + k % 2]);
        Matrix turned = Matrix.of(m, n, (i, k) -> k % 2 == 0 ? -values.get(i, k + 1) : values.get(i, k - 1));
        Matrix real = values.timesTransposed(values);
        Matrix imaginary = values.timesTransposed(turned);
        return Matrix.of(m, m, (i, l) -> {
                    double cross = real.get(i, l) * real.get(i, l) + imaginary.get(i, l) * imaginary.get(i, l);
                    return i == l ? Double.NaN : Math.max(1e-12, 1 - cross / real.get(i, i) / real.get(l, l));
                })
                .toArrays();
    }

    /** A few channels must stand far out, since low noise makes all channels alike. */
    private static List<String> sameInAll(List<String> names, List<Matrix> excerpts) {
        double[] ratios = new double[names.size()];
        Arrays.setAll(ratios, c -> {
            double r = Math.min(1 - 1e-9, meanCorrelation(excerpts, c));
            return r / (1 - r);
        });
        List<Integer> ranked = IntStream.range(0, ratios.length)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> -ratios[c]))
                .toList();
        int count = Math.min(Impostors.MAX_COPIED_CHANNELS, ratios.length / 3);
        while (count > 0 && ratios[ranked.get(count - 1)] < Math.max(MIN_RATIO, GAP * ratios[ranked.get(count)])) {
            count--;
        }
        return ranked.stream().limit(count).map(names::get).toList();
    }

    private static double meanCorrelation(List<Matrix> excerpts, int channel) {
        double[] sum = new double[excerpts.get(0).columns()];
        int varying = 0;
        for (Matrix excerpt : excerpts) {
            double[] row = excerpt.row(channel);
            double squares = Vectors.dot(row, row);
            if (squares > 0) {
                Vectors.addScaled(sum, 1 / Math.sqrt(squares), row);
                varying++;
            }
        }
        return 2 * varying > excerpts.size() ? (Vectors.dot(sum, sum) - varying) / varying / (varying - 1) : 0;
    }
}
