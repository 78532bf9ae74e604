package org.shica.internal.methods.rotation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shica.Progress;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.secondorder.Scaling;

/**
 * One matrix for all views that makes their components independent, by three cues: the views' differing noise, the
 * components' differing spectra, and their distance from a Gaussian. Each cue is divided by its doubt, which is near 1
 * where its model holds, so that their sum is close to a log-likelihood for one sample.
 *
 * @param matrix p × p, after which the mean of the views has unit variances
 * @param errorVariance p × p: entry (a, b) is the variance of what source b may have left in component a
 */
public record Rotation(Matrix matrix, Matrix errorVariance, Doubts doubts, int iterations, boolean converged) {
    public static final int MAX_ITERATIONS = 1000;

    /** In units of the log-likelihood of all samples. */
    public static final double TOLERANCE = 0.003;

    /** A doubt needs only the rough height of its cue's minimum. */
    private static final double ROUGH_TOLERANCE = 0.1;

    private static final int ROUGH_ITERATIONS = 100;

    /** The variance of the sine of an angle of which nothing is known, once the components are paired with the sources. */
    private static final double MAX_PAIR_VARIANCE = 0.18;

    /** The minimum lies where chance curves the cues most. In simulations, that hides about this factor of the error. */
    private static final double SELECTION = 2;

    /** A pair whose angle has a larger standard error is tried the other way round, and is called blended. */
    public static final double TOLERABLE_ERROR = 0.2;

    /** What each cue was divided by. */
    public record Doubts(double noise, double spectrum, double shape) {}

    /**
     * Finds the rotation.
     *
     * @param mean p × n, the mean of the views' components: all of it, or long stretches
     * @param own each view's covariance of its components
     * @param samples how many samples those covariances are of
     * @param earlier the matrix of a fit to part of the data. The search starts there, and looks for no other minimum
     */
    public static Rotation of(
            Matrix mean,
            List<Matrix> own,
            long samples,
            Optional<Matrix> earlier,
            double tolerance,
            int maxIterations,
            Workers workers) {
        int p = mean.rows();
        int n = mean.columns();
        Matrix whitening = Scaling.decorrelated(
                Matrix.identity(p), mean.timesTransposed(mean).scaled(1.0 / n));
        Matrix whitened = whitening.times(mean);
        Bands bands = Bands.of(whitened);
        double[] ones = new double[own.size()];
        Arrays.fill(ones, 1);
        PhamCriterion noise =
                PhamCriterion.of(own.stream().map(whitening::congruent).toList(), ones);
        PhamCriterion spectrum = PhamCriterion.of(bands.spectra(), bands.shares());

        double[] misfits = new double[2];
        Workers serial = workers.serial();
        workers.forWork(1e3 * p * p * p * own.size())
                .forEach(
                        "",
                        2,
                        (k, slot) -> misfits[k] = roughMinimum(k == 0 ? noise : spectrum, p, n, serial)
                                .loss());
        Doubts doubts =
                new Doubts(doubt(noise, misfits[0], samples), doubt(spectrum, misfits[1], n), bands.dependence());

        Cue secondOrder = noise.times((double) samples / n / doubts.noise).plus(spectrum.times(1 / doubts.spectrum));
        Cue evidence = secondOrder.plus(new ShapeCue(whitened, workers).times(1 / doubts.shape));

        Matrix start = earlier.map(matrix -> Eigen.orthonormalRows(matrix.times(whitening.inverse())))
                .orElseGet(() -> roughMinimum(secondOrder, p, n, workers).rotation());
        Minimiser<CuePoint> end = minimum(evidence, start, tolerance / n, maxIterations, workers);
        UnaryOperator<Matrix> errors =
                at -> errorVariance(evidence.at(at), secondOrder.at(at).value, n, samples / bands.dependence());
        Matrix errorVariance = errors.apply(end.point().rotation());
        Optional<Matrix> turn = earlier.isPresent() ? Optional.empty() : turn(errorVariance);
        if (turn.isPresent()) {
            Minimiser<CuePoint> other =
                    minimum(evidence, turn.get().times(end.point().rotation()), tolerance / n, maxIterations, workers);
            if (other.converged() && other.point().loss() < end.point().loss() - ROUGH_TOLERANCE / n) {
                end = other;
                errorVariance = errors.apply(end.point().rotation());
            }
        }
        return new Rotation(
                end.point().rotation().times(whitening), errorVariance, doubts, end.iterations(), end.converged());
    }

    /** Returns the {@link #errorVariance} with spare components after these, which mix only with one another. */
    public Matrix errorVariance(int components) {
        int k = matrix.rows();
        return Matrix.of(
                components,
                components,
                (a, b) -> a < k && b < k ? errorVariance.get(a, b) : a < k || b < k || a == b ? 0 : MAX_PAIR_VARIANCE);
    }

    /** Two brief sources have a false minimum halfway between them. Returns a turn by 45° of the least certain pair. */
    private static Optional<Matrix> turn(Matrix errorVariance) {
        int p = errorVariance.rows();
        IntToDoubleFunction variance =
                pair -> Math.max(errorVariance.get(pair / p, pair % p), errorVariance.get(pair % p, pair / p));
        return IntStream.range(0, p * p)
                .filter(pair -> pair / p < pair % p && variance.applyAsDouble(pair) > TOLERABLE_ERROR * TOLERABLE_ERROR)
                .boxed()
                .max(Comparator.comparingDouble(variance::applyAsDouble))
                .map(pair -> {
                    Matrix turn = Matrix.identity(p);
                    int a = pair / p;
                    int b = pair % p;
                    turn.set(a, a, Math.sqrt(0.5));
                    turn.set(b, b, Math.sqrt(0.5));
                    turn.set(a, b, Math.sqrt(0.5));
                    turn.set(b, a, -Math.sqrt(0.5));
                    return turn;
                });
    }

    private static CuePoint roughMinimum(Cue cue, int p, int n, Workers workers) {
        return new Minimiser<>(CuePoint.of(cue, Matrix.identity(p), true), ROUGH_TOLERANCE / n)
                .run(ROUGH_ITERATIONS, iteration -> workers.checkCancelled())
                .point();
    }

    /** Stops when the next step promises to lower the value by less than the tolerance. */
    private static Minimiser<CuePoint> minimum(
            Cue cue, Matrix start, double tolerance, int maxIterations, Workers workers) {
        return workers.minimise(
                Progress.Stage.ROTATION,
                "Rotating the components",
                new Minimiser<>(CuePoint.of(cue, start, true), tolerance),
                maxIterations);
    }

    /** Twice n times the minimum is a χ² if the covariances are jointly diagonal. Two always are. */
    private static double doubt(PhamCriterion cue, double minimum, long samples) {
        int p = cue.stacked().columns();
        double freedom = (cue.weights().length - 2.0) * p * (p - 1) / 2;
        return freedom > 0 ? Math.max(1, 2 * samples * minimum / freedom) : 1;
    }

    /**
     * Inverts the Hessian's blocks, less the curvature that chance gives them. What a cue cannot diagonalise shows how
     * much that is, since the difference of two variances fluctuates twice as far as their covariance. To that come the
     * sources' own chance moments in the training time.
     *
     * @param misfit the value of the two cues that diagonalise
     */
    private static Matrix errorVariance(Cue.Sum at, double misfit, int n, double independentSamples) {
        int p = at.curvature.rows();
        double chance = 4 * 2 * n * misfit / Math.max(1, p * (p - 1) / 2);
        return Matrix.of(p, p, (a, b) -> {
            if (a == b) {
                return 1.5 / independentSamples;
            }
            double across = at.coupling / at.curvature.get(b, a);
            double seen = Math.max(1e-9, n * (at.curvature.get(a, b) - at.coupling * across));
            double real = Math.max(0, seen - SELECTION * chance);

            double variance = SELECTION * (seen + n * (at.excess[a] + at.excess[b])) / Math.max(1e-9, real * real);
            return 0.25 / independentSamples + 1 / (1 / variance + 1 / MAX_PAIR_VARIANCE);
        });
    }
}
