package org.shica.internal.reduction.heldout;

import static org.shica.internal.reduction.heldout.Subsample.FOLDS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Whether the views agree on each component in held-out time. The statistic is the sum, over folds and pairs of views,
 * of the correlation of their {@link Innovations}. For the null each view is shifted round a circle within its fold, and
 * the largest statistic among the components is taken.
 *
 * @param scores each statistic, in standard deviations of its null
 * @param threshold what a score must pass at the {@link #LEVEL}
 * @param pValues corrected over components, and for there being one test or two
 * @param correlations of a view's component with the sum of the others', averaged over views
 */
public record HeldOutAgreement(double[] scores, double threshold, double[] pValues, double[] correlations) {
    public static final double LEVEL = 0.05;

    private static final int DRAWS = 199;
    private static final int SHIFTS = 50;

    /** Folds train on one another, so a chance agreement of two of them counts twice, where shifts count it once. */
    private static final double WIDENING = Math.sqrt(2);

    /** A component that the views agree on this well can lend its agreement to later ones. */
    private static final double MIN_STRONG = 0.25;

    /** How the folds' components are paired. */
    public enum Pairing {
        /** They stand for the same components of a fit. */
        MAPPED,
        /** By their rank. Each is tested without the strong ones before it, of which its filters let a trace through. */
        BY_RANK
    }

    /** Takes each fold's and view's components without their trends, p × the fold's samples. */
    public static HeldOutAgreement of(
            Matrix[][] components, Pairing pairing, Subsample subsample, int tests, long seed, Workers workers) {
        int p = components[0][0].rows();
        int[] folds = IntStream.range(0, FOLDS)
                .filter(fold -> components[fold][0].columns() > 1)
                .toArray();
        double[][] correlations = new double[folds.length][p];
        float[][][] series = new float[folds.length][][];
        workers.forEach(
                "",
                folds.length,
                (k, slot) ->
                        series[k] = innovations(components[folds[k]], pairing, subsample, folds[k], correlations[k]));

        double[][] draws = draws(series, p, seed, workers);
        standardise(draws);

        double[] largest = Arrays.stream(draws)
                .skip(1)
                .mapToDouble(draw -> Arrays.stream(draw).max().orElseThrow())
                .sorted()
                .toArray();
        double[] chance = Vectors.map(largest, value -> WIDENING * value);
        return new HeldOutAgreement(
                draws[0],
                chance[DRAWS - (int) Math.round(LEVEL / tests * (DRAWS + 1))],
                Vectors.map(
                        draws[0],
                        score -> Math.min(
                                1,
                                tests
                                        * (1.0
                                                + Arrays.stream(chance)
                                                        .filter(value -> value >= score)
                                                        .count())
                                        / (DRAWS + 1))),
                IntStream.range(0, p)
                        .mapToDouble(a -> Arrays.stream(correlations)
                                .mapToDouble(fold -> fold[a])
                                .average()
                                .orElseThrow())
                        .toArray());
    }

    /** Returns the correlations alone. */
    public static double[] correlations(Matrix[][] components) {
        List<Matrix[]> folds =
                Arrays.stream(components).filter(fold -> fold[0].columns() > 1).toList();
        return IntStream.range(0, folds.get(0)[0].rows())
                .mapToDouble(a -> folds.stream()
                        .mapToDouble(fold -> {
                            double[][] series = Arrays.stream(fold)
                                    .map(view -> normalised(view.row(a)))
                                    .toArray(double[][]::new);
                            return withOthers(series, sum(series));
                        })
                        .average()
                        .orElseThrow())
                .toArray();
    }

    public boolean passes(int component) {
        return pValues[component] <= LEVEL;
    }

    /** Returns a copy in which the k-th best component has no lower p-value than the k-th best of another test. */
    public HeldOutAgreement limitedBy(HeldOutAgreement other) {
        double[] floors = Arrays.stream(other.pValues).sorted().toArray();
        double[] limited = new double[pValues.length];
        Arrays.setAll(
                limited,
                a -> Math.max(
                        pValues[a],
                        floors[
                                (int) Arrays.stream(scores)
                                        .filter(score -> score > scores[a])
                                        .count()]));
        return new HeldOutAgreement(scores, threshold, limited, correlations);
    }

    /** Returns each view's innovations at unit length, sample after sample, so that one copy shifts all components. */
    private static float[][] innovations(
            Matrix[] views, Pairing pairing, Subsample subsample, int fold, double[] correlations) {
        int p = correlations.length;
        int start = subsample.foldStart(fold);
        int[] pieces = Arrays.stream(subsample.pieces())
                .map(at -> at - start)
                .filter(at -> at >= 0 && at <= views[0].columns())
                .toArray();
        int order = Innovations.order(views[0].columns() / (pieces.length - 1));
        int[] kept = IntStream.range(1, pieces.length)
                .flatMap(k -> IntStream.range(pieces[k - 1] + order, pieces[k]))
                .toArray();
        float[][] packed = new float[views.length][kept.length * p];

        List<double[]> strong = new ArrayList<>();
        List<double[]> surprises = new ArrayList<>();
        for (int a = 0; a < p; a++) {
            double[][] series = new double[views.length][];
            for (int i = 0; i < views.length; i++) {
                double[] row = views[i].row(a);
                strong.forEach(course -> Vectors.addScaled(row, -Vectors.dot(row, course), course));
                series[i] = normalised(row);
            }
            double[] sum = sum(series);
            correlations[a] = withOthers(series, sum);
            // What a tone leaves once it is taken out is a trace of other components.
            if (SpectralLines.isTone(sum)) {
                continue;
            }

            Innovations.replace(series, pieces, order);
            for (int i = 0; i < views.length; i++) {
                series[i] = standardised(series[i], kept, subsample.missing()[i].get(start, start + series[i].length));
            }
            SpectralLines.remove(series);
            for (double[] view : series) {
                surprises.forEach(course -> Vectors.addScaled(view, -Vectors.dot(view, course), course));
                normalised(view);
            }
            double[] together = sum(series);
            if (pairing == Pairing.BY_RANK && agreeClearly(series, together)) {
                // A faint trace in a smooth signal can fill its innovations, so those are taken out however weak.
                surprises.add(normalised(together));
                if (correlations[a] > MIN_STRONG) {
                    strong.add(normalised(sum));
                }
            }
            for (int i = 0; i < views.length; i++) {
                for (int t = 0; t < kept.length; t++) {
                    packed[i][t * p + a] = (float) series[i][t];
                }
            }
        }
        return packed;
    }

    /** Two white series of unit length and n samples have a product of variance 1/n. This asks for three deviations. */
    private static boolean agreeClearly(double[][] series, double[] sum) {
        double own = Arrays.stream(series)
                .mapToDouble(view -> Vectors.dot(view, view))
                .sum();
        return Vectors.dot(sum, sum) - own > 3 * own * Math.sqrt(2.0 / sum.length);
    }

    /** Returns the observed statistics, and then the null's. Folds are shifted apart, so their draws combine freely. */
    private static double[][] draws(float[][][] folds, int p, long seed, Workers workers) {
        SplittableRandom random = new SplittableRandom(seed);
        long[] seeds = random.longs(folds.length).toArray();
        double[][][] terms = new double[folds.length][][];
        workers.forEach(
                "Testing the components",
                folds.length,
                (k, slot) -> terms[k] = agreements(folds[k], p, new SplittableRandom(seeds[k])));
        double[][] draws = new double[DRAWS + 1][p];
        for (double[][] fold : terms) {
            List<Integer> order = new ArrayList<>(IntStream.range(0, DRAWS)
                    .map(draw -> 1 + draw % SHIFTS)
                    .boxed()
                    .toList());
            Collections.shuffle(order, new Random(random.nextLong()));
            for (int draw = 0; draw <= DRAWS; draw++) {
                Vectors.addScaled(draws[draw], 1, fold[draw == 0 ? 0 : order.get(draw - 1)]);
            }
        }
        return draws;
    }

    /** Returns the square of the sum over views, which is the statistic but for a constant: as they lie, and shifted. */
    private static double[][] agreements(float[][] views, int p, SplittableRandom shifts) {
        double[][] squares = new double[SHIFTS + 1][p];
        int values = views[0].length;
        float[] sum = new float[values];
        float[] turned = new float[values];
        for (int draw = 0; draw <= SHIFTS && values > 0; draw++) {
            Arrays.fill(sum, 0);
            for (float[] view : views) {
                int shift = draw == 0 ? 0 : p * shifts.nextInt(values / p);
                System.arraycopy(view, shift, turned, 0, values - shift);
                System.arraycopy(view, 0, turned, values - shift, shift);
                add(sum, turned);
            }
            addSquares(squares[draw], sum);
        }
        return squares;
    }

    private static void add(float[] sum, float[] term) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += term[k];
        }
    }

    private static void addSquares(double[] squares, float[] samples) {
        for (int at = 0; at < samples.length; at += squares.length) {
            for (int a = 0; a < squares.length; a++) {
                squares[a] += samples[at + a] * samples[at + a];
            }
        }
    }

    /** The first draw is the observed one, and has no part in the scale. */
    private static void standardise(double[][] draws) {
        for (int a = 0; a < draws[0].length; a++) {
            int component = a;
            double[] chance = Arrays.stream(draws)
                    .skip(1)
                    .mapToDouble(draw -> draw[component])
                    .toArray();
            double mean = Vectors.sum(chance) / DRAWS;
            Vectors.shift(chance, 0, DRAWS, -mean);
            double deviation = Math.sqrt(Vectors.dot(chance, chance) / DRAWS);
            for (double[] draw : draws) {
                draw[a] = deviation > 0 ? (draw[a] - mean) / deviation : 0;
            }
        }
    }

    /** Each series has unit length, or is 0 where the view lacks the whole fold. */
    private static double withOthers(double[][] series, double[] sum) {
        double total = Vectors.dot(sum, sum);
        return Arrays.stream(series)
                .filter(view -> Vectors.maxAbs(view) > 0)
                .mapToDouble(view -> {
                    double shared = Vectors.dot(view, sum) - 1;
                    return shared / Math.sqrt(Math.max(total - 2 * shared - 1, 1e-12));
                })
                .average()
                .orElse(0);
    }

    private static double[] standardised(double[] series, int[] kept, BitSet missing) {
        double[] part = new double[kept.length];
        for (int t = 0; t < kept.length; t++) {
            part[t] = missing.get(kept[t]) ? 0 : series[kept[t]];
        }
        Vectors.shift(part, 0, part.length, -Vectors.sum(part) / part.length);
        return normalised(part);
    }

    static double[] sum(double[][] series) {
        double[] sum = new double[series[0].length];
        Arrays.stream(series).forEach(view -> Vectors.addScaled(sum, 1, view));
        return sum;
    }

    private static double[] normalised(double[] values) {
        double length = Math.sqrt(Vectors.dot(values, values));
        Vectors.scale(values, 0, values.length, length > 0 ? 1 / length : 0);
        return values;
    }
}
