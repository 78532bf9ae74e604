package org.shica.internal.reduce;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Workers;

/**
 * The probabilistic shared response model (Chen et al. 2015): x = A s + noise, with orthonormal A and white noise of
 * each view's own level. As in FastSRM (Richard et al. 2019), a view enters only through its Gram matrix G = XᵀX: for a
 * response S (n × p), the best basis is A = X S (SᵀGS)^(−1/2), and the view's coordinates in it are G S (SᵀGS)^(−1/2).
 */
final class Srm {
    private static final int MAX_ITERATIONS = 100;
    private static final int STARTING_ITERATIONS = 10;
    private static final double TOLERANCE = 1e-6;

    /** Keeps a view that lies wholly in its basis from taking all the weight. */
    private static final double MIN_NOISE = 1e-6;

    /** A view, with the factor that brings its Gram matrix to a mean channel variance of 1, whatever its units. */
    private record View(ChannelScaling scaling, Spectrum.SampleGram gram, int channels, double factor) {
        Matrix times(Matrix response) {
            return gram.times(response).scaled(factor);
        }

        Matrix coordinates(Matrix response) {
            Matrix product = times(response);
            return product.times(Eigen.inverseRoot(response.transposed().times(product)));
        }
    }

    private Srm() {}

    static List<ViewReduction> reduce(
            List<Spectrum> spectra, List<ViewSource> sources, int components, long seed, Workers workers) {
        List<View> views = new ArrayList<>();
        for (Spectrum spectrum : spectra) {
            views.add(view(spectrum, sources.get(spectrum.scaling().inputIndex())));
        }
        Matrix response = maximise(views, start(views, components, seed, workers), workers);
        List<ViewReduction> reductions = new ArrayList<>();
        for (View view : views) {
            workers.report("Finding each view's basis", reductions.size(), views.size());
            reductions.add(reduction(view, sources.get(view.scaling.inputIndex()), response, workers));
        }
        return reductions;
    }

    /** Reduces one more view, given the response as p × n. */
    static ViewReduction align(Spectrum spectrum, ViewSource source, Matrix response, Workers workers) {
        return reduction(view(spectrum, source), source, response.transposed(), workers);
    }

    private static View view(Spectrum spectrum, ViewSource source) {
        ChannelScaling scaling = spectrum.scaling();
        int channels = scaling.kept().length;
        return new View(scaling, spectrum.sampleGram(source), channels, channels / scaling.totalVariance());
    }

    /** Starts near the principal axes of all views together. */
    private static Matrix start(List<View> views, int components, long seed, Workers workers) {
        SplittableRandom random = new SplittableRandom(seed);
        int samples = (int) views.get(0).scaling.info().samples();
        Matrix response = Matrix.of(samples, components, (t, a) -> random.nextGaussian());
        for (int iteration = 0; iteration < STARTING_ITERATIONS; iteration++) {
            Matrix current = response;
            double[] sum = workers.sum(
                    "",
                    views.size(),
                    samples * components,
                    (partial, i, slot) -> Vectors.addScaled(
                            partial,
                            1.0 / views.get(i).channels,
                            views.get(i).times(current).data()));
            response = Eigen.orthonormalRows(new Matrix(samples, components, sum).transposed())
                    .transposed();
        }
        return response;
    }

    /** Runs EM, and returns the response turned to its own principal axes. */
    private static Matrix maximise(List<View> views, Matrix start, Workers workers) {
        int samples = start.rows();
        int components = start.columns();
        Matrix[] coordinates = new Matrix[views.size()];
        double[] noise = new double[views.size()];
        Matrix response = start;
        Matrix covariance = Matrix.identity(components);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            workers.report("Fitting the shared response model", iteration, 0);
            Matrix current = response;
            workers.forEach(
                    "", views.size(), (i, slot) -> coordinates[i] = views.get(i).coordinates(current));
            Matrix evidence = new Matrix(samples, components);
            double precision = 0;
            for (int i = 0; i < noise.length; i++) {
                noise[i] = iteration == 0 ? 1 : noise(views.get(i), coordinates[i], response, covariance);
                Vectors.addScaled(evidence.data(), 1 / noise[i], coordinates[i].data());
                precision += 1 / noise[i];
            }
            double total = precision;
            Matrix posterior = Eigen.of(covariance).map(variance -> variance / (1 + total * variance));
            response = evidence.times(posterior);
            covariance = posterior.plus(1.0 / samples, response.transposed().times(response));
            double[] change = response.plus(-1, current).data();
            if (Vectors.dot(change, change) < TOLERANCE * TOLERANCE * Vectors.dot(response.data(), response.data())) {
                break;
            }
        }
        return response.timesTransposed(Eigen.of(covariance).vectors());
    }

    private static double noise(View view, Matrix coordinates, Matrix response, Matrix covariance) {
        double overlap = Vectors.dot(coordinates.data(), response.data()) / response.rows();
        double residual = view.channels - 2 * overlap + Vectors.sum(covariance.diagonal());
        return Math.max(MIN_NOISE, residual / view.channels);
    }

    private static ViewReduction reduction(View view, ViewSource source, Matrix response, Workers workers) {
        Matrix product = view.gram.times(response);
        Matrix normaliser = Eigen.inverseRoot(response.transposed().times(product));
        Matrix coordinates = product.times(normaliser).transposed();
        Matrix covariance = coordinates
                .timesTransposed(coordinates)
                .scaled(1.0 / view.scaling.statistics().observed());
        Matrix whitening = Eigen.inverseRoot(covariance);
        try (ViewReader reader = source.open()) {
            ViewReader centred = view.scaling.statistics().centring().apply(reader);
            Matrix axes = WideSpectrum.combine(
                    view.scaling, centred, response.times(normaliser).transposed(), workers);
            return ViewReduction.of(view.scaling, axes, whitening, whitening.inverse(), whitening.times(coordinates));
        }
    }
}
