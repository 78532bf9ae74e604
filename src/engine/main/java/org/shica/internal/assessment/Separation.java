package org.shica.internal.assessment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.assessment.ScoreResponse.Shape;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.rotation.Rotation;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Phrases;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Whether the data tell each two components apart. Noise diversity and non-Gaussianity both curve the loss along the
 * rotation of a pair, and a pair is flagged unless one of them does so beyond chance.
 *
 * <p>Autocorrelated samples count for fewer.
 *
 * @param standardError p × p, of the angle of each pair, in radians
 * @param flagged p × p, 1 or 0
 * @param cause why a pair is flagged, and the remedy
 */
record Separation(Matrix standardError, Matrix flagged, String cause) {
    /** A turn by more than this only swaps the two. */
    private static final double MAX_ERROR = Math.PI / 4;

    /**
     * On Gaussian data the loss ripples by chance with the cosine of 4 angles, so at its minimum the curvature is 4
     * Rayleigh variables times the gradient's deviation. That stays below this 199 times in 200.
     */
    private static final double CHANCE_CURVATURE = 13;

    /** A long recording is first judged on this part of it, which as a rule settles every pair. */
    private static final int THINNING = 8;

    private static final int MIN_THINNED = 16 * Kernels.TILE;

    private static final String LIKE_NOISE =
            "their noise levels are too alike, and ShICA-J has nothing else to go by. Try option 'method=ml',"
                    + " which also uses non-Gaussianity.";
    private static final String TOO_FEW_SAMPLES =
            "there are too few independent samples for their noise levels or their distributions to hold them apart."
                    + " Interpret them together, or try more samples, fewer components or option 'density=adaptive'.";
    private static final String NO_CUE =
            "their noise levels, spectra and distributions are too alike. Interpret them together, or try more samples.";

    /** A second-order method takes no pass, and is given the {@link TimeCheck#persistence}, or zeros. */
    static Separation of(Estimate estimate, ReducedData data, double[] persistence) {
        Optional<Matrix> known = estimate.sources().unmixingError();
        if (known.isPresent()) {
            Matrix variance = known.get();
            int p = variance.rows();
            Matrix errors =
                    Matrix.of(p, p, (a, b) -> a == b ? 0 : Math.sqrt((variance.get(a, b) + variance.get(b, a)) / 2));
            return new Separation(
                    errors, Matrix.of(p, p, (a, b) -> errors.get(a, b) > Rotation.TOLERABLE_ERROR ? 1 : 0), NO_CUE);
        }
        if (estimate.sources().priors().stream().allMatch(prior -> prior.terms() == 1)) {
            Shape[] shapes = new Shape[estimate.components()];
            Arrays.setAll(shapes, a -> new Shape(0, 0, 1, persistence[a], persistence[shapes.length + a]));
            return judge(estimate, shapes, data, data.samples(), true);
        }
        Optional<SampleData> sampled = data.withSamples();
        if (sampled.isPresent() && data.samples() > 2 * MIN_THINNED) {
            try (SampleData part = sampled.get().thinned(Math.max(MIN_THINNED, data.samples() / THINNING))) {
                Separation quick = judge(estimate, shapes(estimate, part), data, part.samples(), false);
                if (Vectors.sum(quick.flagged.data()) == 0) {
                    return quick;
                }
            }
        }
        return judge(estimate, shapes(estimate, data), data, data.samples(), false);
    }

    /**
     * Takes back the flags that rest on a source which is not there. A spare component adds to a real one only what it
     * shares, which is in proportion to its reliability, and the rest is noise that the real one's reliability counts.
     *
     * @param spare whether the subjects agree on a component no more than by chance
     */
    Separation besideSpare(IntPredicate spare, double[] reliabilities) {
        Matrix kept = Matrix.of(flagged.rows(), flagged.rows(), (a, b) -> {
            if (spare.test(a) == spare.test(b)) {
                return spare.test(a) ? 0 : flagged.get(a, b);
            }
            double ratio = spare.test(a) ? reliabilities[a] / reliabilities[b] : reliabilities[b] / reliabilities[a];
            return standardError.get(a, b) * Math.sqrt(ratio) <= Rotation.TOLERABLE_ERROR ? 0 : flagged.get(a, b);
        });
        return new Separation(standardError, kept, cause);
    }

    /** Names the flagged pairs, and the remedy. */
    String describe() {
        List<String> pairs = new ArrayList<>();
        for (int a = 0; a < flagged.rows(); a++) {
            for (int b = a + 1; b < flagged.rows(); b++) {
                if (flagged.get(a, b) > 0) {
                    pairs.add(a + " from " + b);
                }
            }
        }

        return "The data cannot tell component " + Phrases.listed(pairs) + ", so each may be any blend of its pair: "
                + cause;
    }

    private static Shape[] shapes(Estimate estimate, ReducedData data) {
        Loadings loadings = Loadings.ofNoise(estimate.unmixing(), estimate.noiseVariance());
        ScoreResponse response = new ScoreResponse(estimate.sources().priors(), loadings.precision(), data.presence());
        PassMeans means = data.run(ScoreResponse.operator(loadings), response);
        Shape[] shapes = new Shape[estimate.components()];
        Arrays.setAll(shapes, a -> response.shape(means, a));
        return shapes;
    }

    /** The error is the sandwich estimate, since the prior need not be the true density. */
    private static Separation judge(
            Estimate estimate, Shape[] shapes, ReducedData data, long shapeSamples, boolean gaussian) {
        int p = shapes.length;
        Matrix noise = estimate.noiseVariance();
        NoiseDiversity diversity =
                new NoiseDiversity(Matrix.of(noise.rows(), p, (i, a) -> shapes[a].variance() / noise.get(i, a)));
        double observed = 0;
        for (int i = 0; i < data.views(); i++) {
            observed += data.presence().share(i) / data.views();
        }
        Matrix errors = new Matrix(p, p);
        Matrix flags = new Matrix(p, p);
        for (int a = 0; a < p; a++) {
            for (int b = 0; b < a; b++) {
                double information = observed * diversity.information(a, b);
                double curvature = shapes[a].curvature() + shapes[b].curvature();
                double spread = shapes[a].spread() + shapes[b].spread();
                // Noise diversity shows in products of one component's noise with the other, and shape in those of the
                // two.
                double noiseWorth = worthOfASample(Math.max(
                        shapes[a].noisePersistence() * shapes[b].persistence(),
                        shapes[b].noisePersistence() * shapes[a].persistence()));
                double shapeWorth = worthOfASample(shapes[a].persistence() * shapes[b].persistence());
                double error = Math.sqrt((information / noiseWorth + spread / shapeWorth) / data.samples())
                        / (information + curvature);
                error = error > 0 ? Math.min(error, MAX_ERROR) : MAX_ERROR;
                boolean held = noiseWorth * data.samples() * information > diversity.chanceLevel()
                        || curvature > CHANCE_CURVATURE * Math.sqrt(spread / (shapeWorth * shapeSamples));
                setBoth(errors, a, b, error);
                setBoth(flags, a, b, held && error <= Rotation.TOLERABLE_ERROR ? 0 : 1);
            }
        }
        return new Separation(errors, flags, gaussian ? LIKE_NOISE : TOO_FEW_SAMPLES);
    }

    /** Bartlett's formula for a mean of products of two AR(1) series, from the product of their coefficients. */
    private static double worthOfASample(double persistence) {
        double both = Math.max(0, persistence);
        return (1 - both) / (1 + both);
    }

    private static void setBoth(Matrix symmetric, int a, int b, double value) {
        symmetric.set(a, b, value);
        symmetric.set(b, a, value);
    }
}
