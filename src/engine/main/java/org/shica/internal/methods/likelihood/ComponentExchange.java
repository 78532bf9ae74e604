package org.shica.internal.methods.likelihood;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * Exchanges the weakest component for a heavy-tailed signal of one view.
 *
 * <p>Where more components are fitted than the views share, the likelihood spends the spare ones on such signals, which
 * shows as Heywood cases. A descent takes whichever lie nearest to its start, and these need not be the ones that gain
 * most. Fits without a Heywood case are left alone.
 */
final class ComponentExchange {
    /** A correlation of 0.995, which early in a descent is a Heywood case in the making. */
    private static final double HEYWOOD_ANGLE = 3;

    /** A view's rows with a correlation below 0.45 are bound weakly enough to be turned. */
    private static final double WEAK_ANGLE = 0.5;

    /** The search holds this many values on the heap, from samples spread over the recording. */
    private static final int MAX_VALUES = 1 << 22;

    private static final int ITERATIONS = 6;

    /** The paper's density fits a heavy-tailed signal best at a deviation a little above 1. */
    private static final double[] SCALES = {1, 1.15};

    /** A noise precision at which the posterior kernel gives the prior's own density. */
    private static final double NOISELESS = 1e4;

    /**
     * A signal of one view.
     *
     * @param direction its unit weights on the view's components
     * @param gain how far it lowers the loss, as a component that the other views lack
     */
    private record Candidate(int view, double[] direction, double gain) {}

    private ComponentExchange() {}

    /** Returns the point after the exchange, if some signal alone gains more than the weakest component does. */
    static Optional<Loadings> of(SampleData data, Likelihood likelihood, Loadings point) {
        if (Vectors.maxAbs(point.angles().data()) < HEYWOOD_ANGLE
                || !data.presence().isComplete()) {
            return Optional.empty();
        }
        double[] gains = likelihood.componentGains(point);
        int weakest = IntStream.range(0, gains.length)
                .boxed()
                .min(Comparator.comparingDouble(a -> gains[a]))
                .orElseThrow();
        return Arrays.stream(candidates(data, point, weakest))
                .filter(Objects::nonNull)
                .max(Comparator.comparingDouble(Candidate::gain))
                .filter(best -> best.gain > gains[weakest])
                .map(best -> exchanged(point, weakest, best));
    }

    private static @Nullable Candidate[] candidates(SampleData data, Loadings point, int weakest) {
        @Nullable Candidate[] candidates = new Candidate[point.views()];
        int[] open = IntStream.range(0, point.views())
                .filter(i -> Math.abs(point.angles().get(i, weakest)) < WEAK_ANGLE)
                .toArray();
        if (open.length > 0) {
            int samples = Math.max(TILE, MAX_VALUES / open.length / point.components());
            data.forEachView(open, samples, (view, i) -> candidates[i] = heaviestTailed(view, point, i));
        }
        return candidates;
    }

    /** Runs FastICA's fixed point for the kurtosis on a view's weak rows, from their largest sample. */
    private static Candidate heaviestTailed(Matrix view, Loadings point, int i) {
        int[] weak = IntStream.range(0, point.components())
                .filter(a -> Math.abs(point.angles().get(i, a)) < WEAK_ANGLE)
                .toArray();
        Matrix samples = point.unmixing(i).selectRows(weak).times(view);
        double[][] rows = samples.toArrays();
        double[] weights = unit(samples.column(largestSample(rows)));
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[] cubes = combination(rows, weights);
            for (int t = 0; t < cubes.length; t++) {
                cubes[t] *= cubes[t] * cubes[t];
            }
            for (int k = 0; k < weights.length; k++) {
                weights[k] = Vectors.dot(rows[k], cubes) / cubes.length - 3 * weights[k];
            }
            weights = unit(weights);
        }
        double[] direction = new double[point.components()];
        for (int k = 0; k < weak.length; k++) {
            direction[weak[k]] = weights[k];
        }
        double[] signal = combination(rows, weights);
        double gain =
                Arrays.stream(SCALES).map(scale -> gain(signal, scale)).max().orElseThrow();
        return new Candidate(i, direction, gain);
    }

    private static int largestSample(double[][] rows) {
        double[] lengths = new double[rows[0].length];
        for (double[] row : rows) {
            for (int t = 0; t < row.length; t++) {
                lengths[t] += row[t] * row[t];
            }
        }
        int largest = 0;
        for (int t = 1; t < lengths.length; t++) {
            largest = lengths[t] > lengths[largest] ? t : largest;
        }
        return largest;
    }

    private static double[] combination(double[][] rows, double[] weights) {
        double[] signal = new double[rows[0].length];
        for (int k = 0; k < rows.length; k++) {
            Vectors.addScaled(signal, weights[k], rows[k]);
        }
        return signal;
    }

    private static double[] unit(double[] vector) {
        return Vectors.scaled(vector, 1 / Math.sqrt(Vectors.dot(vector, vector)));
    }

    /** Returns the signal's log-likelihood under the paper's density at some deviation, less that under a Gaussian. */
    private static double gain(double[] signal, double deviation) {
        int n = signal.length;
        double[] evidence = Vectors.scaled(signal, NOISELESS * deviation / Math.sqrt(Vectors.dot(signal, signal) / n));
        PosteriorTerms terms = new PosteriorTerms(Prior.PAPER, NOISELESS);
        KernelScratch scratch = new KernelScratch();
        double[] sums = new double[Kernels.POSTERIOR_SUMS];
        for (int from = 0; from < n; from += TILE) {
            terms.apply(Kernels.active(), evidence, from, Math.min(n, from + TILE), scratch, sums, 0);
        }
        double energy = NOISELESS * deviation * deviation;
        return sums[Kernels.LOG_EVIDENCE] / n + 0.5 * (Math.log(energy) - energy + 1);
    }

    /** Reflects the view's rows so that one of them is the signal, and lets the other views find it afresh. */
    private static Loadings exchanged(Loadings point, int component, Candidate candidate) {
        int p = point.components();
        double[] normal = candidate.direction.clone();
        normal[component] += Math.copySign(1, normal[component]);
        Matrix mirror = Matrix.of(unit(normal));
        Matrix[] unmixing = point.unmixing();
        unmixing[candidate.view] =
                Matrix.identity(p).plus(-2, mirror.transposed().times(mirror)).times(unmixing[candidate.view]);
        Matrix angles = point.angles().copy();
        for (int i = 0; i < unmixing.length; i++) {
            angles.set(i, component, i == candidate.view ? HEYWOOD_ANGLE : 0);
        }
        return new Loadings(unmixing, angles);
    }
}
