package org.shica.study.stats;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.shica.Timeline;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Tests the components' correlations with regressors. The null multiplies each cosine of each run by a normal number,
 * the same in all components, which keeps their spectra and cross-spectra. Cosines are close to the eigenvectors of any
 * stationary series, and of a random walk too, so their coefficients are as good as independent. A circular shift or
 * random phases would join a run's end to its start, and random signs would trust a drift's few, dependent coefficients.
 *
 * <p>A correlation is a sum over cosines, so a draw only weighs its terms.
 */
final class RegressorTest {
    static final int DRAWS = 1999;

    /** In a longer recording, cosines this far apart share a multiplier. Their sums are as independent as they are. */
    private static final int MAX_TERMS = 2048;

    /** A drift repeats from run to run, so each of a run's slowest cosines has one multiplier for all runs. */
    private static final int DRIFT_COSINES = 4;

    private final double[][] sources;
    private final BitSet unseen;
    private final Timeline timeline;
    private final Workers workers;
    private final Map<Long, CosineTransform> transforms = new HashMap<>();
    private final int[] termOf;
    private final Matrix multipliers;
    private final double[][] spectra;

    /**
     * Prepares for any number of regressors.
     *
     * @param sources p × n
     * @param unseen the samples that no view has
     */
    RegressorTest(double[][] sources, BitSet unseen, Timeline timeline, SplittableRandom random, Workers workers) {
        this.sources = sources;
        this.unseen = unseen;
        this.timeline = timeline;
        this.workers = workers;
        timeline.runs()
                .forEach(run -> transforms.computeIfAbsent(run, length -> new CosineTransform(length.intValue())));
        termOf = new int[sources[0].length];
        int cosine = 0;
        for (long run : timeline.runs()) {
            for (int k = 0; k < run; k++, cosine++) {
                termOf[cosine] = (k < DRIFT_COSINES ? k : cosine) % MAX_TERMS;
            }
        }
        // An oscillation spreads over neighbouring cosines, so their multipliers correlate by a half.
        Matrix normal = Matrix.of(DRAWS, Math.min(cosine, MAX_TERMS) + 1, (draw, term) -> random.nextGaussian());
        multipliers = Matrix.of(
                DRAWS,
                normal.columns() - 1,
                (draw, term) -> (normal.get(draw, term) + normal.get(draw, term + 1)) * Math.sqrt(0.5));
        spectra = spectraWithout(unseen);
    }

    /** Returns an effect for each component, or none if the regressor is constant in every run. */
    List<RegressorEffect> run(Regressor regressor, RegressorResponse response) {
        int[] lags = response.lags(timeline);
        BitSet unknown = (BitSet) unseen.clone();
        for (int t = 0; t < regressor.values().length; t++) {
            unknown.set(t, unknown.get(t) || Double.isNaN(regressor.values()[t]));
        }
        double[][] predicted = response.predicted(regressor, timeline);
        if (Vectors.maxAbs(spectrum(RegressorResponse.delayed(predicted, 0, timeline), unknown)) == 0) {
            return List.of();
        }
        double[][] components = unknown.equals(unseen) ? spectra : spectraWithout(unknown);
        double[][] correlations = new double[lags.length][];
        double[][] maxima = new double[workers.threads()][DRAWS];
        workers.forEach("Testing " + regressor.name(), lags.length, (k, slot) -> {
            double[] delayed = spectrum(RegressorResponse.delayed(predicted, lags[k], timeline), unknown);
            correlations[k] = correlate(components, delayed, maxima[slot]);
        });
        MaxNull chance = MaxNull.ofThreads(maxima);
        List<RegressorEffect> effects = new ArrayList<>();
        for (int a = 0; a < components.length; a++) {
            int best = 0;
            for (int k = 1; k < lags.length; k++) {
                best = Math.abs(correlations[k][a]) > Math.abs(correlations[best][a]) ? k : best;
            }
            double r = correlations[best][a];
            double lag = lags[best] == 0 ? 0 : lags[best] / timeline.samplingRate();
            effects.add(new RegressorEffect(regressor.name(), a, r, lag, chance.pValue(Math.abs(r))));
        }
        return effects;
    }

    /** Returns each component's correlation, and raises each draw's maximum to what it reaches here. */
    private double[] correlate(double[][] components, double[] regressor, double[] maxima) {
        Matrix terms = new Matrix(components.length, multipliers.columns());
        double[] correlations = new double[components.length];
        for (int a = 0; a < components.length; a++) {
            for (int k = 0; k < regressor.length; k++) {
                terms.add(a, termOf[k], components[a][k] * regressor[k]);
            }
            correlations[a] = Vectors.sum(terms.row(a));
        }
        Matrix draws = multipliers.timesTransposed(terms);
        for (int draw = 0; draw < DRAWS; draw++) {
            maxima[draw] = Math.max(maxima[draw], Vectors.maxAbs(draws.row(draw)));
        }
        return correlations;
    }

    private double[][] spectraWithout(BitSet unknown) {
        double[][] all = new double[sources.length][];
        workers.forEach("", all.length, (a, slot) -> all[a] = spectrum(sources[a], unknown));
        return all;
    }

    /** Centres each run on its known samples, clears the others, and returns the cosines' coefficients, of length 1. */
    private double[] spectrum(double[] series, BitSet unknown) {
        double[] values = series.clone();
        int from = 0;
        for (long run : timeline.runs()) {
            int to = from + (int) run;
            double sum = 0;
            for (int t = from; t < to; t++) {
                sum += unknown.get(t) ? 0 : values[t];
            }
            double mean = sum / (double) (run - unknown.get(from, to).cardinality());
            for (int t = from; t < to; t++) {
                values[t] = unknown.get(t) ? 0 : values[t] - mean;
            }
            Objects.requireNonNull(transforms.get(run)).apply(values, from);
            from = to;
        }
        double length = Math.sqrt(Vectors.dot(values, values));
        return Vectors.scaled(values, length > 0 ? 1 / length : 0);
    }
}
