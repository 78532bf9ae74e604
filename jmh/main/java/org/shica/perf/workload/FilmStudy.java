package org.shica.perf.workload;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * A simulated study with the shape and about the spectrum of forrest-fmri. Variance falls as a power of the rank with
 * no gap at any number of components, and most of it is private, so that solvers meet what they meet on real data.
 */
public final class FilmStudy {
    public static final Shape SHAPE = new Shape(15, 20, 3_599);

    private static final int CHANNELS = 267;
    private static final List<Long> RUNS = List.of(451L, 441L, 438L, 488L, 462L, 439L, 542L, 338L);
    private static final int SHARED = 40;

    /** The correlation of neighbouring samples. */
    private static final double SMOOTHNESS = 0.6;

    private FilmStudy() {}

    /** Returns views in single precision, on the heap. */
    public static Views views() {
        SplittableRandom random = new SplittableRandom(0);
        Matrix anatomy = gaussian(CHANNELS, random);
        Matrix response = signals(SHARED, rank -> 8 * Math.pow(rank, -1.4), random);
        FloatBuffer[] buffers = IntStream.rangeClosed(1, SHAPE.views())
                .parallel()
                .mapToObj(view -> view(anatomy, response, new SplittableRandom(view)))
                .toArray(FloatBuffer[]::new);
        Views views = Views.wrap(SHAPE.samples(), buffers);
        return views.describedBy(
                views.sources().stream().map(view -> view.info().withRuns(RUNS)).toList());
    }

    private static FloatBuffer view(Matrix anatomy, Matrix response, SplittableRandom random) {
        Matrix own = signals(CHANNELS, rank -> 45.0 / rank / (1 + rank / 90.0), random);
        Matrix ownMaps = Eigen.orthonormalRows(anatomy.plus(1, gaussian(CHANNELS, random)));
        Matrix sharedMaps =
                Eigen.orthonormalRows(anatomy.block(0, 0, SHARED, CHANNELS).plus(0.5, gaussian(SHARED, random)));
        double[] values = ownMaps.transposedTimes(own)
                .plus(1, sharedMaps.transposedTimes(response))
                .data();
        float[] rounded = new float[values.length];
        for (int k = 0; k < values.length; k++) {
            rounded[k] = (float) values[k];
        }
        return FloatBuffer.wrap(rounded);
    }

    /** Smoothed Laplace noise, whose variance is a function of the row's rank, from 1. */
    private static Matrix signals(int rows, IntToDoubleFunction variance, SplittableRandom random) {
        Matrix signals = new Matrix(rows, SHAPE.samples());
        for (int r = 0; r < rows; r++) {
            double step = Math.sqrt(variance.applyAsDouble(r + 1) * (1 - SMOOTHNESS * SMOOTHNESS) / 2);
            double value = 0;
            for (int t = 0; t < signals.columns(); t++) {
                double rise = random.nextExponential();
                value = SMOOTHNESS * value + step * (rise - random.nextExponential());
                signals.set(r, t, value);
            }
        }
        return signals;
    }

    private static Matrix gaussian(int rows, SplittableRandom random) {
        return Matrix.of(rows, CHANNELS, (r, c) -> random.nextGaussian());
    }
}
