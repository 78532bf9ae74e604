package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;

class BadInputTest {
    private final double[][][] arrays = Studies.paper("mixed", 500, 1).arrays();

    @Test
    void aSingleView() {
        assertRefused(Shica.ml(), new double[][][] {arrays[0]}, "at least two subjects", "view 0");
    }

    @Test
    void twoViewsFitWithAWarning() {
        assertThat(Studies.fit(Shica.ml(), Arrays.copyOf(arrays, 2))
                        .diagnostics()
                        .findings())
                .extracting(Finding::text)
                .anyMatch(warning -> warning.contains("two subjects"));
    }

    @Test
    void unequalLengths() {
        arrays[3] = Matrix.of(arrays[3]).block(0, 0, 4, 499).toArrays();
        assertRefused(Shica.ml(), arrays, "view 3 has 499 samples", "view 0 has 500");
    }

    @ParameterizedTest
    @CsvSource({"NaN, NaN", "Infinity, infinite", "1e200, too large"})
    void aValueThatIsNoNumber(double value, String word) {
        SharedModel model = Studies.fit(Shica.j(), arrays);
        arrays[2][1][345] = value;
        assertRefused(Shica.ml(), arrays, "view 2", "channel 1", "sample 345", word);
        if (!Double.isFinite(value)) {
            assertThatThrownBy(() -> Studies.transform(model, arrays))
                    .hasMessageContainingAll("view 2", "channel 1", "sample 345");
        }
    }

    @Test
    void tooManyComponents() {
        assertRefused(Shica.ml().components(5), arrays, "view 0 has rank 4", "'components=4'");
        assertRefused(
                Shica.ml().components(12), Simulation.laplace(3, 12, 12, 1).arrays(), "12 samples, too few");
    }

    @Test
    void aViewWithNoSignal() {
        double[][] without = Studies.sources(Shica.ml(), new double[][][] {arrays[0], arrays[2], arrays[3], arrays[4]});
        Arrays.stream(arrays[1]).forEach(channel -> Arrays.fill(channel, 0.1));
        assertRefused(Shica.ml(), arrays, "view 1 has no signal", "'skip-bad-views'");
        SharedModel model = Studies.fit(Shica.ml().skipBadViews(true), arrays);
        assertThat(model.views()).isEqualTo(4);
        assertThat(model.inputIndex(1)).isEqualTo(2);
        assertThat(model.diagnostics().findings())
                .extracting(Finding::text)
                .anyMatch(warning -> warning.contains("view 1 has no signal"));
        assertThat(Studies.gap(Studies.transform(model, arrays), without)).isLessThan(1e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 40, 900})
    void theSameRecordingTwiceInOtherUnitsAndPrecision(int channels) {
        double[][][] study =
                Simulation.mixed(5, 4, 500, 1).sensors(channels, 0.2).arrays();
        study[4] = Matrix.of(channels, 500, (c, t) -> (float) (1e-6 * study[1][c][t]))
                .toArrays();
        assertRefused(Shica.ml().components(4), study, "view 1 and view 4 hold the same recording");
    }

    @ParameterizedTest
    @CsvSource({
        "ml, components, 0",
        "ml, shrinkage, 1.5",
        "ml, solver, newton",
        "ml, method, ica",
        "ml, colour, red",
        "j, density, adaptive",
        "j, restarts, 3"
    })
    void aWrongOption(String method, String name, String value) {
        assertThatThrownBy(() -> Studies.fit(Shica.method(method).option(name, value), arrays))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(name);
    }

    @Test
    void aLikelihoodNeedsSamplesAndACovarianceMustBeOne() {
        try (Views views = Views.copyOf(arrays)) {
            Covariance covariance = Covariance.empty(4, 4, 4, 4, 4).add(views);
            assertThatThrownBy(() -> Shica.ml().fit(covariance)).hasMessageContaining("needs the samples");
        }
        assertThatThrownBy(() -> Covariance.of(new double[][] {{1, 0.5}, {0.1, 1}}, 10, 1, 1))
                .hasMessageContaining("symmetric");
    }

    @Test
    void newDataWithOtherChannels() {
        try (Views views = Views.copyOf(arrays)) {
            SharedModel model = Shica.j().fit(named(views, "a", "b", "c", "d"));
            assertThatThrownBy(() -> model.transform(named(views, "a", "c", "b", "d")))
                    .hasMessageContainingAll("channel 1 (c)", "same order");
            assertThatThrownBy(() -> model.transform(views.select(0, 1)))
                    .hasMessageContainingAll("2 recordings", "'views'");
            assertThatThrownBy(() -> model.transform(views, 0, 7)).hasMessageContaining("no subject 7");
            arrays[0] = Arrays.copyOf(arrays[0], 3);
            assertThatThrownBy(() -> Studies.transform(model, arrays))
                    .hasMessageContainingAll("has 3 channels", "has 4");
        }
    }

    private static Views named(Views views, String... names) {
        return views.describedBy(views.sources().stream()
                .map(view -> view.info().withChannelNames(List.of(names)))
                .toList());
    }

    private static void assertRefused(Shica shica, double[][][] study, String... words) {
        assertThatThrownBy(() -> Studies.fit(shica, study))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(words);
    }
}
