package org.shica.internal.methods.likelihood;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Presence;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Learns each component's density, in turn with the unmixing.
 *
 * <p>Under the paper's density, sub-Gaussian sources come out evenly mixed, and a density learned from those mixtures
 * would hold them there. So the components are also tried turned to where they look least Gaussian.
 */
public final class AdaptiveDensity {
    private static final String STAGE = "Learning the densities";
    private static final int MAX_ROUNDS = 6;
    private static final long MAX_SAMPLES = 50_000;

    /** A round must raise the log-likelihood of the whole recording by this much to earn another. */
    private static final double MIN_GAIN = 0.5;

    /**
     * The weighted mean of the views, which is each source plus Gaussian noise.
     *
     * @param values p × some samples
     * @param noise that noise's variance for each component
     */
    private record NoisySources(Matrix values, double[] noise) {}

    private AdaptiveDensity() {}

    public static Optimum learn(Search search, Optimum fixed) {
        SampleData all = search.data()
                .withSamples()
                .orElseThrow(
                        () -> new InvalidInputException(
                                "Option 'density=adaptive' needs the samples, not only their covariance. Use the paper's density."));
        if (all.samples() <= 2 * MAX_SAMPLES) {
            return learn(search, all, fixed);
        }
        try (SampleData part = all.thinned(MAX_SAMPLES)) {
            return learn(search, part, fixed);
        }
    }

    private static Optimum learn(Search search, SampleData sample, Optimum fixed) {
        Loadings point = fixed.state().point();
        Optimum direct = alternate(search, sample, point);
        return CumulantRotation.of(sources(sample, point).values)
                .map(rotation -> alternate(search, sample, Perturbations.together(point, rotation)))
                .filter(turned -> turned.loss() < direct.loss())
                .orElse(direct);
    }

    private static Optimum alternate(Search search, SampleData sample, Loadings start) {
        Optimum current = round(search, sample, start);
        for (int round = 1; round < MAX_ROUNDS; round++) {
            Optimum next = round(search, sample, current.state().point());
            double gain = (current.loss() - next.loss()) * sample.samples();
            current = gain > 0 ? next : current;
            if (gain < MIN_GAIN) {
                break;
            }
        }
        return current;
    }

    private static Optimum round(Search search, SampleData sample, Loadings point) {
        NoisySources sources = sources(sample, point);
        List<Prior> priors = new ArrayList<>();
        for (int a = 0; a < point.components(); a++) {
            priors.add(MixtureFit.of(sources.values.row(a), sources.noise[a]));
        }
        return search.from(STAGE, point, priors);
    }

    /** Where views are missing, each sample is weighed by its own precision, and the noise is the mean one. */
    private static NoisySources sources(SampleData sample, Loadings point) {
        Matrix values = sample.project(Likelihood.evidenceOperator(point));
        Matrix precision = point.precision();
        Presence presence = sample.presence();
        double[] noise = new double[values.rows()];
        for (int stretch = 0, from = 0; from < values.columns(); from = (int) presence.end(stretch++)) {
            BitSet absent = presence.absent(presence.pattern(stretch));
            for (int a = 0; a < noise.length; a++) {
                double[] weights = precision.column(a);
                absent.stream().forEach(i -> weights[i] = 0);
                double total = Vectors.sum(weights);
                double variance = total > 0 ? 1 / total : 0;
                for (int t = from; t < presence.end(stretch); t++) {
                    values.set(a, t, values.get(a, t) * variance);
                    noise[a] += variance / values.columns();
                }
            }
        }
        return new NoisySources(values, noise);
    }
}
