package org.shica.internal.arithmetic.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MinimiserTest {
    private record At(double[] x, ToDoubleFunction<double[]> value, Function<double[], double[]> slopes)
            implements Minimiser.Point<At> {
        @Override
        public double loss() {
            return value.applyAsDouble(x);
        }

        @Override
        public double[] gradient() {
            return slopes.apply(x);
        }

        @Override
        public double resolution() {
            return Minimiser.ROUNDING * (1 + Math.abs(loss())) * x.length;
        }

        @Override
        public double[] precondition(double[] vector) {
            return vector;
        }

        @Override
        public At after(double[] step) {
            double[] moved = x.clone();
            Vectors.addScaled(moved, 1, step);
            return new At(moved, value, slopes);
        }
    }

    /** Σ √(1 + r²) + 0.05 |d|², with d = x − minimum and r = A d for a random A. */
    private static At convex(double[] minimum, Random random) {
        int n = minimum.length;
        Matrix mixing = Matrix.of(n, n, (r, c) -> random.nextGaussian());
        Function<double[], Matrix> offset = x -> Matrix.of(x).plus(-1, Matrix.of(minimum));
        return new At(
                new double[n],
                x -> {
                    Matrix d = offset.apply(x);
                    return Vectors.sum(Vectors.map(d.timesTransposed(mixing).data(), r -> Math.hypot(1, r)))
                            + 0.05 * Vectors.dot(d.data(), d.data());
                },
                x -> {
                    Matrix d = offset.apply(x);
                    double[] slopes = Vectors.map(d.timesTransposed(mixing).data(), r -> r / Math.hypot(1, r));
                    return Matrix.of(slopes).times(mixing).plus(0.1, d).data();
                });
    }

    private static Minimiser<At> minimise(At start, double tolerance, int iterations) {
        return new Minimiser<>(start, tolerance).run(iterations, iteration -> {});
    }

    /** The losses are equal to rounding from a gradient of about 1e-7 on. */
    @Property(seed = "1", tries = 30)
    void findsTheMinimumOfAConvexLoss(@ForAll @IntRange(min = 1, max = 12) int size, @ForAll long seed) {
        Random random = new Random(seed);
        double[] minimum = random.doubles(size, -3, 3).toArray();
        Minimiser<At> end = minimise(convex(minimum, random), 1e-11, 500);
        assertThat(end.converged()).isTrue();
        assertThat(Vectors.maxAbs(end.point().gradient())).isLessThan(1e-11);
        assertThat(end.point().x()).containsExactly(minimum, within(1e-9));
    }

    @Property(seed = "1", tries = 30)
    void goesOnFromItsPointAndMemoryWithTheSameBits(@ForAll @IntRange(max = 8) int stop, @ForAll long seed) {
        Random random = new Random(seed);
        At start = convex(random.doubles(8, -3, 3).toArray(), random);
        Minimiser<At> part = minimise(start, 1e-9, stop);
        assertThat(part.converged()).isFalse();
        assertThat(part.iterations()).isEqualTo(stop);
        Minimiser<At> rest = new Minimiser<>(part.point(), part.memory(), 1e-9).run(500, iteration -> {});
        assertThat(rest.point().x())
                .isEqualTo(minimise(start, 1e-9, 500).point().x());
    }

    @Test
    void aFailedLineSearchIsNotConvergence() {
        for (double slope : new double[] {1, 1e-5}) {
            Minimiser<At> end = minimise(behindACliff(slope), 1e-9, 100);
            assertThat(end.converged()).isFalse();
            assertThat(end.iterations()).isZero();
        }
    }

    @Test
    void unlessThePromisedFallIsBelowRounding() {
        assertThat(minimise(behindACliff(1e-8), 1e-9, 100).converged()).isTrue();
    }

    private static At behindACliff(double slope) {
        return new At(new double[1], x -> x[0] == 0 ? 0 : 1, x -> new double[] {slope});
    }

    @Test
    void nothingThatIsNotFiniteHasConverged() {
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
            At badLoss = new At(new double[1], x -> bad, x -> new double[1]);
            At badGradient = new At(new double[1], x -> 0, x -> new double[] {bad});
            At badNeighbours = new At(new double[1], x -> x[0] == 0 ? 0 : bad, x -> new double[] {1});
            for (At start : new At[] {badLoss, badGradient, badNeighbours}) {
                Minimiser<At> end = minimise(start, 1e-6, 100);
                assertThat(end.converged()).isFalse();
                assertThat(end.point().x()).containsExactly(0);
            }
        }
    }

    @Test
    void backsOutOfARegionWithoutALoss() {
        At start = new At(new double[] {0.5}, x -> 20 * x[0] - Math.log(x[0]), x -> new double[] {20 - 1 / x[0]});
        Minimiser<At> end = minimise(start, 1e-9, 100);
        assertThat(end.converged()).isTrue();
        assertThat(end.point().x()[0]).isCloseTo(0.05, within(1e-9));
    }
}
