package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The probabilistic shared response model (Chen et al. 2015): x = A s + noise, with orthonormal A and white noise of
 * each view's own level. For a response S (n × p), a view's best basis is A = X S H^(−1/2), where H = (XS)ᵀ(XS).
 */
final class Srm {
    private static final int MAX_ITERATIONS = 100;
    private static final int STARTING_ITERATIONS = 10;

    /** The relative change of the response at which EM ends. The one for large studies is still below its sampling error. */
    private static final double TOLERANCE = 1e-6;

    private static final double SINGLE_TOLERANCE = 2e-3;

    /** Keeps a view that lies wholly in its basis from taking all the weight. */
    private static final double MIN_NOISE = 1e-6;

    private final ResponseSpace space;
    private final int[] channels;
    private final long samples;
    private final int components;
    private final Workers workers;

    /** One step of EM: the next response, the covariance of each sample about it, and its principal axes. */
    private record Step(Matrix response, Matrix posterior, Matrix axes) {}

    private Srm(ResponseSpace space, List<Spectrum> spectra, int components, Workers workers) {
        this.space = space;
        this.components = components;
        this.workers = workers;
        channels = spectra.stream()
                .mapToInt(spectrum -> spectrum.scaling().kept().length)
                .toArray();
        samples = spectra.get(0).scaling().info().samples();
    }

    static List<ViewReduction> reduce(
            ResponseSpace space, List<Spectrum> spectra, int components, long seed, Workers workers) {
        Srm srm = new Srm(space, spectra, components, workers);
        return space.reductions(srm.maximise(srm.start(seed)));
    }

    /** Starts near the principal axes of all views together, with SᵀS = I. */
    private Matrix start(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix response = Matrix.of(space.dimension(), components, (t, a) -> random.nextGaussian());
        Matrix[] weights = new Matrix[channels.length];
        Arrays.setAll(weights, i -> Matrix.identity(components).scaled(1.0 / channels[i]));
        for (int iteration = 0; iteration < STARTING_ITERATIONS; iteration++) {
            Matrix image = space.products(response).combined(weights);
            response = image.times(Eigen.inverseRoot(image.transposedTimes(image)));
        }
        return response.times(Eigen.inverseRoot(space.products(response).moment()));
    }

    /**
     * Runs EM with Nesterov's momentum, which starts again whenever a step turns against it (O'Donoghue and Candès
     * 2015). Returns the response, turned to its own principal axes.
     */
    private Matrix maximise(Matrix start) {
        double tolerance = space.single() ? SINGLE_TOLERANCE : TOLERANCE;
        Step step = step(start, null);
        Matrix ahead = step.response;
        for (int iteration = 1, run = 0; iteration < MAX_ITERATIONS; iteration++, run++) {
            workers.report("Fitting the shared response model", iteration, 0);
            Matrix previous = step.response;
            step = step(ahead, step.posterior);
            double[] response = step.response.data();
            double[] change = step.response.plus(-1, ahead).data();
            if (Vectors.dot(change, change) < tolerance * tolerance * Vectors.dot(response, response)) {
                break;
            }
            Matrix velocity = step.response.plus(-1, previous);
            run = Vectors.dot(change, velocity.data()) < 0 ? 0 : run;
            ahead = step.response.plus(run / (run + 3.0), velocity);
        }
        return step.response.timesTransposed(step.axes);
    }

    /** The first step, which has no posterior yet, takes the noise and the response's covariance to be 1. */
    private Step step(Matrix response, @Nullable Matrix posterior) {
        ResponseSpace.Products products = space.products(response);
        Matrix covariance =
                posterior == null ? Matrix.identity(components) : posterior.plus(1.0 / samples, products.moment());
        double power = Vectors.sum(covariance.diagonal());
        Matrix[] weights = new Matrix[channels.length];
        double[] precisions = new double[channels.length];
        workers.forEach("", channels.length, (i, slot) -> {
            Matrix overlap = products.overlap(i);
            Matrix normaliser = Eigen.inverseRoot(overlap);
            double explained = Vectors.dot(overlap.data(), normaliser.data()) / samples;
            precisions[i] = posterior == null ? 1 : 1 / Math.max(MIN_NOISE, 1 + (power - 2 * explained) / channels[i]);
            weights[i] = normaliser.scaled(precisions[i]);
        });
        double total = Vectors.sum(precisions);
        Eigen prior = Eigen.of(covariance);
        Matrix next = prior.map(variance -> variance / (1 + total * variance));
        Arrays.setAll(weights, i -> weights[i].times(next));
        return new Step(products.combined(weights), next, prior.vectors());
    }
}
