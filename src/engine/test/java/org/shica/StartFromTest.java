package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.simulation.Simulation;

class StartFromTest {
    private static void assertSameComponents(double[][] before, double[][] after) {
        for (int a = 0; a < before.length; a++) {
            assertThat(new PearsonsCorrelation().correlation(before[a], after[a]))
                    .isGreaterThan(0.95);
        }
    }

    private static List<Finding.Code> codes(SharedModel model) {
        return model.diagnostics().findings().stream().map(Finding::code).toList();
    }

    @Test
    void reachesTheSameOptimumInHalfThePasses() {
        try (Views views = Views.copyOf(Simulation.mixed(21, 10, 10_000, 1).arrays())) {
            SharedModel cold = Shica.ml().fit(views);
            for (Views less : List.of(
                    views.slice(0, 9_500), views.select(IntStream.range(0, 20).toArray()))) {
                Diagnostics warm =
                        Shica.ml().startFrom(Shica.ml().fit(less)).fit(views).diagnostics();
                assertThat(warm.negativeLogLikelihood())
                        .isCloseTo(cold.diagnostics().negativeLogLikelihood(), within(1e-6));
                assertThat(2 * warm.dataPasses())
                        .isLessThanOrEqualTo(cold.diagnostics().dataPasses());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "ml", "j", "pooled"})
    void keepsOrderAndSignsThatANewSubjectWouldChange(String name) {
        Simulation simulation = Simulation.mixed(5, 4, 4_000, 2);
        double[][][] arrays = simulation.arrays();
        Shica method = Shica.method(name).components(4);
        try (Views first = Views.copyOf(Arrays.copyOf(arrays, 4))) {
            SharedModel before = method.fit(first);
            double[][] sources = before.transform(first);
            // The newcomer has two more channels, with the last component at its loudest and upside down.
            arrays[4] = Arrays.copyOf(arrays[4], 6);
            for (int c = 4; c < 6; c++) {
                arrays[4][c] = arrays[4][c - 4].clone();
                for (int t = 0; t < sources[3].length; t++) {
                    arrays[4][c][t] -= 15 * sources[3][t];
                }
            }
            try (Views all = Views.copyOf(arrays)) {
                SharedModel after = Shica.method(name).startFrom(before).fit(all);
                assertSameComponents(sources, after.transform(all));
                assertThat(codes(after)).doesNotContain(Finding.Code.CHANGED_COMPONENTS);
                assertThat(new PearsonsCorrelation()
                                .correlation(sources[3], method.fit(all).transform(all)[3]))
                        .isLessThan(0.5);
            }
        }
    }

    @Test
    void matchesSubjectsByNameAndFollowsACovariance() {
        try (Views plain = Views.copyOf(Simulation.mixed(6, 4, 3_000, 3).arrays())) {
            Views views = plain.describedBy(IntStream.range(0, 6)
                    .mapToObj(i -> ViewInfo.of("sub-" + i, 4, 3_000))
                    .toList());
            SharedModel before = Shica.ml().fit(views.select(5, 1, 3, 2));
            assertSameComponents(
                    before.transform(views.select(5, 1, 3, 2)),
                    Shica.ml().startFrom(before).fit(views).transform(views));

            SharedModel whole = Shica.j().fit(plain);
            Covariance sums = Covariance.empty(4, 4, 4, 4, 4, 4).add(plain);
            assertThatThrownBy(() -> Shica.auto().startFrom(whole).fit(sums)).hasMessageContaining("'method=j'");
            assertSameComponents(
                    whole.transform(plain), Shica.j().startFrom(whole).fit(sums).transform(plain));
        }
    }

    @Test
    void aModelOfOtherDataCostsNothingButAWarning() {
        try (Views views = Views.copyOf(Simulation.mixed(5, 4, 2_000, 4).arrays());
                Views others = Views.copyOf(Simulation.mixed(5, 4, 2_000, 5).arrays());
                Views wider = Views.copyOf(Simulation.mixed(5, 5, 200, 5).arrays())) {
            Shica started = Shica.ml().startFrom(Shica.ml().fit(others));
            SharedModel model = started.fit(views);
            assertThat(model.diagnostics().negativeLogLikelihood())
                    .isCloseTo(Shica.ml().fit(views).diagnostics().negativeLogLikelihood(), within(1e-9));
            assertThat(codes(model)).contains(Finding.Code.CHANGED_COMPONENTS);
            assertThatThrownBy(() -> started.components(3).fit(views)).hasMessageContaining("differs from the 4");
            assertThatThrownBy(() -> started.fit(wider)).hasMessageContaining("has 5 channels");
        }
    }
}
