package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;

class ReductionTest {
    private static final int SAMPLES = 600;

    @ParameterizedTest
    @CsvSource({"average, false", "average, true", "interpolated, true", "repeated, true", "average, grid"})
    void lostRankIsFoundWhateverThePrecision(String loss, String rounding) {
        double[][][] arrays = Simulation.mixed(4, 4, SAMPLES, 3).sensors(8, 0.5).arrays();
        for (double[][] view : arrays) {
            for (int t = 0; t < SAMPLES; t++) {
                int sample = t;
                double mean = Arrays.stream(view)
                        .mapToDouble(channel -> channel[sample])
                        .average()
                        .orElseThrow();
                view[0][t] = loss.equals("repeated")
                        ? view[1][t]
                        : loss.equals("interpolated") ? 0.3 * view[1][t] + 0.7 * view[2][t] : view[0][t];
                for (double[] channel : view) {
                    channel[t] += loss.equals("average") ? 100 - mean : 100;
                    channel[t] = rounding.equals("grid")
                            ? Math.rint(channel[t] * 100) / 100
                            : rounding.equals("true") ? (float) channel[t] : channel[t];
                }
            }
        }
        double[] steps = new double[8];
        Arrays.fill(steps, rounding.equals("grid") ? 0.01 : 0);
        try (Views plain = Views.copyOf(arrays)) {
            Views views = described(plain, info -> info.withSteps(steps));
            assertThat(Shica.inspect(views.source(0), Resources.defaults()).rank())
                    .isEqualTo(7);
            assertThat(Shica.j().fit(views).components()).isEqualTo(7);
            assertThatThrownBy(() -> Shica.j().components(8).fit(views)).hasMessageContaining("rank 7");
            assertThat(Shica.j().option("detrend", "1").fit(views).components()).isEqualTo(7);
        }
    }

    @Test
    void noSensorTypeIsDrowned() {
        Simulation study = Simulation.gaussian(4, 3, SAMPLES, 2);
        double[][][] arrays = study.arrays();
        Random random = new Random(1);
        double[] units = {1e-13, 1e-11, 1e-5};
        // Each type sees only one direction of the sources, so all three are needed.
        Arrays.setAll(
                arrays,
                i -> Matrix.of(
                                24,
                                SAMPLES,
                                (c, t) -> units[c / 8] * (arrays[i][c / 8][t] + 0.01 * random.nextGaussian()))
                        .toArrays());
        List<String> types = IntStream.range(0, 24)
                .mapToObj(c -> List.of("mag", "grad", "eeg").get(c / 8))
                .toList();
        try (Views plain = Views.copyOf(arrays)) {
            Views typed = described(plain, info -> info.withChannelTypes(types));
            assertThat(Studies.recovery(
                            study.sources(), Shica.ml().components(3).fit(typed).transform(typed)))
                    .isGreaterThan(0.9);
            Shica unscaled = Shica.j().components(3).standardization(Standardization.NONE);
            assertThat(Studies.recovery(study.sources(), unscaled.fit(typed).transform(typed)))
                    .isLessThan(0.8);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 1500})
    void flatAndEmptyChannelsAreDroppedWithZerosInTheMaps(int channels) {
        double[][][] arrays =
                Simulation.mixed(4, 3, SAMPLES, 5).sensors(channels, 0.5).arrays();
        double[][][] without = arrays.clone();
        without[1] = Arrays.copyOfRange(arrays[1], 2, channels);
        Arrays.fill(arrays[1][0], 7.7);
        Arrays.fill(arrays[1][1], Double.NaN);
        SharedModel model = Studies.fit(Shica.ml().components(3), arrays);
        assertThat(model.diagnostics().findings())
                .extracting(Finding::text)
                .anyMatch(warning -> warning.contains("view 1: channel 0 is flat; channel 1 is NaN throughout"));
        assertThat(Studies.gap(Arrays.copyOf(model.mixing(1), 2), new double[2][3]))
                .isZero();
        assertThat(Studies.gap(
                        Studies.transform(model, arrays),
                        Studies.sources(Shica.ml().components(3), without)))
                .isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"pca", "srm"})
    void theGramRouteEqualsTheCovarianceRoute(String reduction) {
        double[][][] narrow = Simulation.mixed(4, 3, 200, 6).sensors(150, 2).arrays();
        double[][][] wide = new double[4][][];
        Arrays.setAll(
                wide,
                i -> Matrix.of(260, 200, (c, t) -> c < 150 ? narrow[i][c][t] : 0)
                        .toArrays());
        Shica shica = Shica.ml().components(3).option("reduce", reduction);
        assertThat(Studies.gap(Studies.sources(shica, wide), Studies.sources(shica, narrow)))
                .isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"pca, none", "pca, channel", "srm, none", "srm, channel"})
    void aWideViewIsReadOnceForPcaAndTwiceForSrm(String reduction, String standardization) {
        double[][][] arrays = Simulation.mixed(3, 2, 120, 8).sensors(700, 1).arrays();
        Arrays.fill(arrays[0][3], 5);
        Arrays.fill(arrays[1][4], Double.NaN);
        Shica shica = Shica.ml().components(2).option("reduce", reduction).option("standardize", standardization);
        LongAdder read = new LongAdder();
        try (Views copies = Views.copyOf(arrays)) {
            Views views = Views.of(
                    copies.sources().stream().map(view -> inTwoRuns(view, read)).toList());
            SharedModel model = shica.fit(views);
            Matrix sources = new Matrix(2, 120);
            model.trainingSources(
                    views, (first, samples, mean, variance) -> System.arraycopy(mean, 0, sources.data(), 0, 240));
            // The probe of the precision reads a little more.
            assertThat(read.doubleValue() / (3 * 700 * 120))
                    .isCloseTo(reduction.equals("pca") ? 1.1 : 2.1, within(0.1));
            assertThat(Studies.gap(sources.toArrays(), model.transform(views))).isLessThan(1e-9);
            // Allowing gaps takes the way that finds the means first.
            assertThat(shica.allowMissing(true).fit(views).unmixing(0)).isDeepEqualTo(model.unmixing(0));
        }
    }

    @Test
    void aWideViewsBadValueIsNamed() {
        double[][][] arrays = Simulation.mixed(3, 2, 50, 8).sensors(700, 1).arrays();
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            arrays[2][650][17] = bad;
            assertThatThrownBy(() -> Studies.fit(Shica.ml(), arrays))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("view 2", "channel 650", "sample 17");
        }
    }

    private static ViewSource inTwoRuns(ViewSource view, LongAdder valuesRead) {
        return new ViewSource() {
            @Override
            public ViewInfo info() {
                return view.info().withRuns(List.of(50L, 70L));
            }

            @Override
            public ViewReader open() {
                return (channel, channels, first, samples, into, offset, stride) -> {
                    valuesRead.add((long) channels * samples);
                    try (ViewReader reader = view.open()) {
                        reader.read(channel, channels, first, samples, into, offset, stride);
                    }
                };
            }
        };
    }

    @Test
    void srmFindsSharedSignalsUnderStrongerPrivateOnes() {
        Simulation study = Simulation.laplace(10, 2, SAMPLES, 1).sensors(30, 0.3);
        double[][][] arrays = study.arrays();
        for (int i = 0; i < arrays.length; i++) {
            double[][] own =
                    Simulation.gaussian(1, 2, SAMPLES, 50 + i).sensors(30, 0).arrays()[0];
            arrays[i] = Matrix.of(arrays[i]).plus(3, Matrix.of(own)).toArrays();
        }
        Shica shica = Shica.ml().components(2);
        double byPca = Studies.recovery(study.sources(), Studies.sources(shica, arrays));
        assertThat(Studies.recovery(study.sources(), Studies.sources(shica.reduction(Reduction.SRM), arrays)))
                .isGreaterThan(byPca + 0.1);
    }

    @Test
    void eachRunIsCentredOnItsOwn() {
        double[][][] arrays = Studies.paper("mixed", SAMPLES, 9).arrays();
        double[][][] drifting = new double[5][][];
        Arrays.setAll(
                drifting,
                i -> Matrix.of(4, SAMPLES, (c, t) -> arrays[i][c][t] + (t < 250 ? 1e3 * c : -50 * i))
                        .toArrays());
        try (Views level = Views.copyOf(arrays);
                Views stepped = Views.copyOf(drifting)) {
            Views first = described(level, info -> info.withRuns(List.of(250L, 350L)));
            Views second = described(stepped, info -> info.withRuns(List.of(250L, 350L)));
            SharedModel model = Shica.ml().fit(second);
            double[][] expected = Shica.ml().fit(first).transform(first);
            assertThat(Studies.gap(model.transform(second), expected)).isLessThan(1e-4);
            assertThat(Studies.gap(
                            Matrix.of(model.transform(second.slice(250, SAMPLES))),
                            Matrix.of(expected).block(0, 250, 4, 350)))
                    .isLessThan(1e-4);
        }
    }

    private static Views described(Views views, UnaryOperator<ViewInfo> change) {
        return views.describedBy(
                views.sources().stream().map(ViewSource::info).map(change).toList());
    }
}
