package org.shica.internal.arithmetic.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.shica.Backend;
import org.shica.Studies;
import org.shica.internal.arithmetic.blas.FloatMatrix;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.blas.NativeMatrix;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.testing.Prerequisites;

class KernelsTest {
    private static final int[] AWKWARD = {1, 2, 3, 4, 5, 7, 8, 9, 15, 17, 31, 33, 63, 157, 159, 160};

    static Stream<Prior> priors() {
        return Stream.of(
                Prior.PAPER,
                Prior.GAUSSIAN,
                new Prior(new double[] {0.5, 0.5}, new double[] {-1, 1}, new double[] {0.01, 0.01}),
                new Prior(new double[] {0.6, 0.3, 0.1}, new double[] {-0.5, 0.3, 2.1}, new double[] {0.1, 1.2, 0.6}));
    }

    @Test
    void theVectorKernelsAndOpenBlasAreInUse() {
        Prerequisites.require(Backend.vectorBits() > 0, "vector kernels: " + Backend.notes());
        assertThat(Backend.blas()).isEqualTo("OpenBLAS");
        assertThat(Backend.notes()).isEmpty();
        assertThat(Backend.blasDetails()).contains("OpenBLAS 0.");
    }

    @ParameterizedTest
    @MethodSource("priors")
    void thePosteriorEqualsNumericalIntegration(Prior prior) {
        for (double precision : new double[] {0, 0.3, 5, 400}) {
            for (double source : new double[] {-2.5, -0.2, 0, 0.9, 3}) {
                double evidence = precision * source;
                double[] moments = new double[3];
                for (int k = -20_000; k <= 20_000; k++) {
                    double s = k * 5e-4;
                    double weight = 5e-4 * density(prior, s) * Math.exp(-0.5 * precision * (s - source) * (s - source));
                    moments[0] += weight;
                    moments[1] += weight * s;
                    moments[2] += weight * s * s;
                }
                double mean = moments[1] / moments[0];
                double[] values = new double[8];
                Arrays.fill(values, evidence);
                double[] sums = new double[3];
                new PosteriorTerms(prior, precision)
                        .apply(Kernels.active(), values, 0, 8, new KernelScratch(), sums, 0);
                assertThat(values[0]).isCloseTo(mean, within(1e-9));
                assertThat(sums[Kernels.VARIANCE] / 8).isCloseTo(moments[2] / moments[0] - mean * mean, within(1e-9));
                assertThat(sums[Kernels.LOG_EVIDENCE] / 8)
                        .isCloseTo(Math.log(moments[0]) + 0.5 * evidence * source, within(1e-9));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("priors")
    void vectorEqualsScalarAtAwkwardLengths(Prior prior) {
        PosteriorTerms terms = new PosteriorTerms(prior, 7);
        for (int length : AWKWARD) {
            double[] vector = new Random(length).doubles(length + 6, -40, 40).toArray();
            double[] scalar = vector.clone();
            KernelScratch[] scratch = {new KernelScratch(), new KernelScratch()};
            double[][] sums = new double[2][4];
            terms.apply(Kernels.active(), vector, 3, 3 + length, scratch[0], sums[0], 1);
            terms.apply(Kernels.scalar(), scalar, 3, 3 + length, scratch[1], sums[1], 1);
            assertThat(vector).containsExactly(scalar, within(1e-13));
            assertThat(scratch[0].variance()).containsExactly(scratch[1].variance(), within(1e-13));
            assertThat(sums[0]).containsExactly(sums[1], within(1e-10));
        }
    }

    @ParameterizedTest
    @MethodSource("priors")
    void aHugeOutlierGivesFiniteResults(Prior prior) {
        double[] values = {1e12, -1e12, 0, 1, 1e7, -1e7, 3, 4, 1e12};
        double[] sums = new double[3];
        new PosteriorTerms(prior, 1e6).apply(Kernels.active(), values, 0, 9, new KernelScratch(), sums, 0);
        assertThat(Arrays.stream(sums)).allMatch(Double::isFinite);
        assertThat(values[0]).isCloseTo(1e6, within(200.0));
    }

    @Test
    void theDeferredKernelGivesTheVectorKernelsBits() {
        Prerequisites.require(Backend.vectorBits() > 0, "vector kernels: " + Backend.notes());
        for (double precision : new double[] {0, 0.3, 7, 1e6}) {
            PosteriorTerms terms = new PosteriorTerms(Prior.PAPER, precision);
            double[] vector = new Random(1)
                    .doubles(TILE + 3, -4, 4)
                    .map(x -> x * x * x * (1 + precision))
                    .toArray();
            double[] plain = vector.clone();
            KernelScratch[] scratch = {new KernelScratch(), new KernelScratch()};
            ScalePairKernel.onVectors(terms, vector, 3, TILE, scratch[0]);
            ScalePairKernel.laneByLane(terms, plain, 3, TILE, scratch[1]);
            assertThat(plain).containsExactly(vector);
            assertThat(scratch[1].variance).containsExactly(scratch[0].variance);
            assertThat(scratch[1].lanes).containsExactly(scratch[0].lanes);
        }
    }

    @Test
    void logCoshInPlainLoopsGivesTheBitsOfItsVectors() {
        Prerequisites.require(Backend.vectorBits() > 0, "vector kernels: " + Backend.notes());
        double[] plain = new Random(1).doubles(Kernels.TILE, -9, 9).toArray();
        double[] vectors = plain.clone();
        KernelScratch[] scratch = {new KernelScratch(), new KernelScratch()};

        LogCoshKernel.laneByLane(plain, 0, plain.length, scratch[0]);
        LogCoshKernel.onVectors(vectors, 0, plain.length, scratch[1]);

        assertThat(plain).containsExactly(vectors);
        assertThat(scratch[0].lanes).containsExactly(scratch[1].lanes);
    }

    @Test
    void expFollowsItsDefinitionAndStopsAtTheLength() {
        for (Kernels kernels : new Kernels[] {Kernels.active(), Kernels.scalar()}) {
            for (int length : AWKWARD) {
                double[] given = new Random(length).doubles(length + 1, -8, 0).toArray();
                double[] values = given.clone();
                kernels.exp(values, length, new KernelScratch());
                Arrays.setAll(given, t -> t < length ? Math.exp(given[t]) : given[t]);
                assertThat(values).containsExactly(given, within(1e-15));
            }
        }
    }

    @Test
    void logCoshFollowsItsDefinition() {
        for (Kernels kernels : new Kernels[] {Kernels.active(), Kernels.scalar()}) {
            for (int length : AWKWARD) {
                double[] given = new Random(length)
                        .doubles(length, -30, 30)
                        .map(x -> x * x * x / 900)
                        .toArray();
                double[] values = given.clone();
                double[] sums = new double[2];
                kernels.logCosh(values, 0, length, new KernelScratch(), sums, 0);
                assertThat(values)
                        .containsExactly(Arrays.stream(given).map(Math::tanh).toArray(), within(1e-14));
                assertThat(sums[0])
                        .isCloseTo(
                                Arrays.stream(given)
                                        .map(y -> Math.log(Math.cosh(y)))
                                        .sum(),
                                within(1e-11));
                assertThat(sums[1])
                        .isCloseTo(Arrays.stream(values).map(y -> y * y).sum(), within(1e-11));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 1", "3, 9, 17", "4, 20, 160", "5, 15, 159", "10, 101, 42", "30, 60, 77", "300, 50, 33"})
    void everyKindOfProductEqualsTheMatrixProducts(int rows, int depth, int samples) {
        Random random = new Random(depth);
        Matrix operator = Matrix.of(rows, depth, (r, c) -> random.nextGaussian());
        Matrix x = Matrix.of(depth, samples, (r, c) -> random.nextGaussian());
        Matrix expected = Matrix.of(rows, samples, (r, t) -> {
            double sum = 0;
            for (int j = 0; j < depth; j++) {
                sum += operator.get(r, j) * x.get(j, t);
            }
            return sum;
        });
        requireProducts(new BlasProducts(rows, depth, false), operator, x, expected, 1e-12);
        requireProducts(new BlasProducts(rows, depth, true), operator, x, expected, 5e-5);
        if (Backend.vectorBits() > 0) {
            requireProducts(new BlockedProducts(rows, depth), operator, x, expected, 1e-12);
        }
    }

    /** Takes the tile once from the heap and once from native memory, each time with NaN beyond its samples. */
    private static void requireProducts(
            TileProducts products, Matrix operator, Matrix x, Matrix expected, double error) {
        int depth = x.rows();
        int samples = x.columns();
        double[] tile = Matrix.of(depth, TILE, (j, t) -> t < samples ? x.get(j, t) : Double.NaN)
                .data();
        try (products;
                NativeArray doubles = new NativeMatrix(2L * depth, TILE);
                NativeArray floats = new FloatMatrix(2L * depth, TILE)) {
            NativeArray store = products.takes(doubles) ? doubles : floats;
            store.write(tile.length, tile, 0, tile.length);
            System.arraycopy(tile, 0, products.tile(), 0, tile.length);
            products.load(operator.data());
            for (int round = 0; round < 2; round++) {
                products.project(samples);
                products.accumulate(samples);
                products.project(store, tile.length, samples);
                Matrix projected = Matrix.of(operator.rows(), samples, (r, t) -> products.projected()[r * TILE + t]);
                assertThat(Studies.gap(projected, expected)).isLessThan(error);
                products.accumulate(samples);
                Matrix sum = new Matrix(operator.rows(), depth);
                products.drain(sum.data());
                assertThat(Studies.gap(sum, expected.timesTransposed(x).scaled(2)))
                        .isLessThan(100 * error);
            }
        }
    }

    private static double density(Prior prior, double s) {
        double density = 0;
        for (int k = 0; k < prior.terms(); k++) {
            double gap = s - prior.means()[k];
            double variance = prior.variances()[k];
            density += prior.weights()[k] * Math.exp(-0.5 * gap * gap / variance) / Math.sqrt(2 * Math.PI * variance);
        }
        return density;
    }
}
