package org.shica.internal.methods.rotation;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.Posterior;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.SourceKind;

/** A simulated study of shared sources under private ones and sensor noise, with new samples to be had at will. */
final class PlantedStudy {
    private final Random random;
    private final Matrix[] maps;
    private final Matrix[] privateMaps;
    private final double[] autocorrelations;
    private final boolean laplace;
    private final double sensorNoise;

    /** The sources, p × n, and the views. */
    record Draw(double[][] sources, double[][][] views) {}

    /**
     * Draws the maps.
     *
     * @param likeness the share of the maps' variance that all views have in common
     * @param privates the number of each view's own sources, which are three times as strong as the shared ones
     * @param autocorrelations one for each shared source
     */
    PlantedStudy(
            int views,
            int channels,
            double likeness,
            int privates,
            double sensorNoise,
            boolean laplace,
            double[] autocorrelations,
            long seed) {
        random = new Random(seed);
        this.autocorrelations = autocorrelations;
        this.laplace = laplace;
        this.sensorNoise = sensorNoise;
        Matrix common = gaussian(channels, autocorrelations.length).scaled(Math.sqrt(likeness));
        maps = new Matrix[views];
        privateMaps = new Matrix[views];
        Arrays.setAll(maps, i -> common.plus(Math.sqrt(1 - likeness), gaussian(channels, autocorrelations.length)));
        Arrays.setAll(
                privateMaps, i -> privates > 0 ? gaussian(channels, privates).scaled(3) : new Matrix(channels, 1));
    }

    /** Five Laplace sources under fifteen private ones, in 10 views of 40 channels with unrelated maps. */
    static PlantedStudy underPrivateSources(long seed) {
        return new PlantedStudy(10, 40, 0, 15, 1, true, new double[5], seed);
    }

    double[][] maps(int view) {
        return maps[view].toArrays();
    }

    Draw draw(int samples) {
        return draw(samples, 0);
    }

    /** Draws with noise of this deviation on each view's copy of the sources too, as in the paper's model. */
    Draw draw(int samples, double sourceNoise) {
        Matrix sources = Matrix.of(
                autocorrelations.length,
                samples,
                (a, t) -> laplace ? SourceKind.LAPLACE.draw(random) / Math.sqrt(2) : random.nextGaussian());
        for (int a = 0; a < sources.rows(); a++) {
            double kept = autocorrelations[a];
            for (int t = 1; t < samples; t++) {
                sources.set(a, t, kept * sources.get(a, t - 1) + Math.sqrt(1 - kept * kept) * sources.get(a, t));
            }
        }
        double[][][] views = new double[maps.length][][];
        Arrays.setAll(
                views,
                i -> maps[i].times(sources.plus(sourceNoise, gaussian(sources.rows(), samples)))
                        .plus(1, privateMaps[i].times(gaussian(privateMaps[i].columns(), samples)))
                        .plus(sensorNoise, gaussian(maps[i].rows(), samples))
                        .toArrays());
        return new Draw(sources.toArrays(), views);
    }

    private Matrix gaussian(int rows, int columns) {
        SplittableRandom own = new SplittableRandom(random.nextLong());
        return Matrix.of(rows, columns, (r, c) -> own.nextGaussian());
    }

    /** Returns the share of new samples at which the 95% posterior interval holds the source that it is paired with. */
    static double coverage(SharedModel model, Draw fresh) {
        try (Views views = Views.copyOf(fresh.views)) {
            Posterior posterior = model.posterior(views);
            Matrix products = Matrix.of(posterior.mean()).timesTransposed(Matrix.of(fresh.sources));
            int[] partners = Assignment.cheapest(
                    Matrix.of(products.rows(), products.columns(), (a, b) -> -Math.abs(products.get(a, b)))
                            .toArrays());
            return IntStream.range(0, partners.length)
                    .mapToDouble(a -> IntStream.range(0, fresh.sources[0].length)
                            .mapToDouble(t -> Math.abs(Math.signum(products.get(a, partners[a]))
                                                            * posterior.mean()[a][t]
                                                    - fresh.sources[partners[a]][t])
                                            < 1.96 * Math.sqrt(posterior.variance()[a][t])
                                    ? 1
                                    : 0)
                            .average()
                            .orElseThrow())
                    .average()
                    .orElseThrow();
        }
    }
}
