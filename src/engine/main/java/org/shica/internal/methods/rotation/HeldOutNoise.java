package org.shica.internal.methods.rotation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.reduction.shared.HeldOutRows;

/**
 * Each view's loadings and noise, fitted on time that its filters have not seen, since in sample the views agree too
 * well; and how far the views are to be weighed by that noise.
 *
 * @param loadings m × p
 * @param noiseVariance m × p, the noise of a component once it is divided by its loading
 * @param weighting see {@link #weight}
 */
public record HeldOutNoise(Matrix loadings, Matrix noiseVariance, double weighting) {
    private static final double[] WEIGHTINGS = {0, 0.5, 1};
    private static final double MAX_AUTOCORRELATION = 0.99;

    /**
     * Returns the weight of a view's component in the mean. At a weighting of 1 it is the precision, which is best if
     * the noise stays as it was estimated. At 0 every view counts alike, at unit variance, which no such error can harm.
     */
    public static double weight(double noiseVariance, double weighting) {
        return Math.pow(noiseVariance, -weighting) * Math.pow(1 + noiseVariance, (weighting - 1) / 2);
    }

    public static HeldOutNoise of(List<HeldOutRows> folds, Presence presence, Workers workers) {
        int m = folds.get(0).rows().length;
        int p = folds.get(0).rows()[0].rows();
        List<Matrix> counts = folds.stream()
                .map(fold -> Matrix.of(m, fold.samples(), (i, t) -> presence.has(i, fold.first() + t) ? 1 : 0))
                .map(present -> present.timesTransposed(present))
                .toList();
        OneSource[] fitted = new OneSource[p];
        Matrix[] scores = new Matrix[p];
        workers.forWork(1e4 * p * m * m).forEach("", p, (a, slot) -> {
            List<Matrix> rows = folds.stream()
                    .map(fold -> Matrix.of(
                            Arrays.stream(fold.rows()).map(view -> view.row(a)).toArray(double[][]::new)))
                    .toList();
            List<Matrix> sums =
                    rows.stream().map(fold -> fold.timesTransposed(fold)).toList();
            double dependence = Math.max(autoregressiveDependence(rows), unsteadiness(sums, counts));
            fitted[a] = OneSource.of(total(sums), total(counts), dependence);
            scores[a] = new Matrix(WEIGHTINGS.length, folds.size());
            for (int f = 0; f < folds.size(); f++) {
                OneSource rest = OneSource.of(
                        total(sums).plus(-1, sums.get(f)), total(counts).plus(-1, counts.get(f)), dependence);
                for (int k = 0; k < WEIGHTINGS.length; k++) {
                    scores[a].set(k, f, agreement(rest, WEIGHTINGS[k], sums.get(f)));
                }
            }
        });
        return new HeldOutNoise(
                Matrix.of(m, p, (i, a) -> fitted[a].loadings()[i]),
                Matrix.of(m, p, (i, a) -> fitted[a].noiseVariance(i)),
                weighting(total(List.of(scores))));
    }

    /** Takes the score of each weighting on each fold. A stronger one must do better on every fold. */
    private static double weighting(Matrix scores) {
        int best = 0;
        for (int k = 1; k < WEIGHTINGS.length; k++) {
            double[] gains = scores.row(k);
            Vectors.addScaled(gains, -1, scores.row(best));
            best = Arrays.stream(gains).allMatch(gain -> gain > 0) ? k : best;
        }
        return WEIGHTINGS[best];
    }

    /** Returns the sum over views of the correlation with the others' weighted mean, given a fold's sums of products. */
    private static double agreement(OneSource model, double weighting, Matrix sums) {
        double[] weights = new double[sums.rows()];
        Arrays.setAll(weights, i -> weight(model.noiseVariance(i), weighting) / model.loadings()[i]);
        double[] withAll = sums.timesTransposed(Matrix.of(weights)).data();
        double all = Vectors.dot(weights, withAll);
        double total = 0;
        for (int i = 0; i < weights.length; i++) {
            double withOthers = withAll[i] - weights[i] * sums.get(i, i);
            double variances = sums.get(i, i) * (all - weights[i] * (withAll[i] + withOthers));
            total += variances > 0 ? withOthers / Math.sqrt(variances) : 0;
        }
        return total;
    }

    /** Returns how many samples of a product of two such series are worth one, if they are autoregressive. */
    private static double autoregressiveDependence(List<Matrix> folds) {
        double lagged = 0;
        double squares = Double.MIN_NORMAL;
        for (Matrix fold : folds) {
            lagged += Vectors.dot(fold.data(), 0, fold.data(), 1, fold.data().length - 1);
            squares += Vectors.dot(fold.data(), fold.data());
        }
        double square = Math.pow(Math.min(MAX_AUTOCORRELATION, Math.abs(lagged / squares)), 2);
        return (1 + square) / (1 - square);
    }

    /**
     * Returns the same ratio from how far the views' variances move against one another between folds. Unlike the lag-1
     * correlation, it sees drifts and bursts.
     */
    private static double unsteadiness(List<Matrix> sums, List<Matrix> counts) {
        int[] whole = IntStream.range(0, sums.get(0).rows())
                .filter(i -> sums.stream().allMatch(fold -> fold.get(i, i) > 0))
                .toArray();
        Matrix logs = Matrix.of(
                whole.length,
                sums.size(),
                (k, f) -> Math.log(
                        sums.get(f).get(whole[k], whole[k]) / counts.get(f).get(whole[k], whole[k])));
        double[] interaction = logs.centredRows().transposed().centredRows().data();
        double variance = Vectors.dot(interaction, interaction) / Math.max(1, (whole.length - 1) * (sums.size() - 1));
        // The log of a mean of k independent squares has the variance 2/k.
        return variance / 2 * Arrays.stream(total(counts).diagonal()).average().orElseThrow() / sums.size();
    }

    private static Matrix total(List<Matrix> parts) {
        return parts.stream().reduce((left, right) -> left.plus(1, right)).orElseThrow();
    }
}
