package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.internal.assessment.Recordings.fit;

import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Covariance;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;

class ComponentCountTest {
    private static final Shica AUTO = Shica.j().autoComponents();

    /** Returns the count that is found, 0 if nothing is shared. */
    static int count(double[][][] data) {
        try {
            return fit(Shica.auto().autoComponents(), data).components();
        } catch (InvalidInputException refused) {
            assertThat(refused).hasMessageContaining("nothing is shared");
            return 0;
        }
    }

    @Test
    void findsTheTrueCountAmongPrivateSourcesAndAutocorrelatedNoise() {
        for (int shared : new int[] {2, 8}) {
            assertThat(count(Recordings.withPrivateSources(10, shared, 2000, shared)))
                    .isEqualTo(shared);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    void aTraceOfTheStrongSourcesIsNotCountedAgain(int seed) {
        assertThat(count(Recordings.withPrivateSources(10, 2 + seed % 7, 2000, seed)))
                .isEqualTo(2 + seed % 7);
    }

    @Test
    void theSharedReductionCountsAmongAllChannels() {
        assertThat(fit(Shica.pooled().autoComponents(), Recordings.withPrivateSources(8, 4, 1500, 3))
                        .components())
                .isEqualTo(4);
    }

    @Test
    void saysThatIndependentViewsShareNothing() {
        long silent = LongStream.range(0, 10)
                .filter(seed -> count(Recordings.withPrivateSources(3, 0, 400, seed)) == 0)
                .count();
        assertThat(silent).isGreaterThanOrEqualTo(9);
    }

    @Test
    void givesTheFitOfTheCountThatItRecordsOnAnyNumberOfThreads() {
        try (Views views = Simulation.gaussian(5, 3, 500, 1).sensors(8, 0.3).views()) {
            SharedModel model = AUTO.threads(2).fit(views);
            double[][] test =
                    model.diagnostics().evidence(Evidence.COMPONENT_TEST).orElseThrow();
            assertThat(model.settings()).containsEntry("components", "3");
            assertThat(model.unmixing(4))
                    .isDeepEqualTo(Shica.j().components(3).fit(views).unmixing(4));
            assertThat(AUTO.threads(1).fit(views).diagnostics().evidence(Evidence.COMPONENT_TEST))
                    .hasValueSatisfying(serial -> assertThat(serial).isDeepEqualTo(test));
            assertThat(test[0][2]).isGreaterThan(test[1][2]);
            assertThat(test[0][3]).isLessThan(test[1][3]);
            assertThat(model.diagnostics().findings())
                    .extracting(Finding::text)
                    .singleElement()
                    .asString()
                    .contains("auto' chose 3");
        }
    }

    @Test
    void saysWhereThePrincipalAxesLoseWhatIsShared() {
        double[][][] data = Recordings.withPrivateSources(6, 2, 1500, 5);
        assertThatThrownBy(() -> fit(AUTO, data)).hasMessageContainingAll("counted 2", "'method=auto'");
        SharedModel aligned = fit(AUTO.reduction(Reduction.SHARED), data);
        assertThat(aligned.components()).isEqualTo(2);
        assertThat(aligned.diagnostics().findings())
                .extracting(Finding::code)
                .doesNotContain(Finding.Code.LOST_IN_REDUCTION);
    }

    @Test
    void countsWithMoreRowsThanSamplesAndWithEveryAxisShared() {
        assertThat(count(Simulation.gaussian(30, 2, 100, 1).sensors(8, 0.3).arrays()))
                .isEqualTo(2);
        assertThat(count(Simulation.gaussian(4, 3, 300, 1).arrays())).isEqualTo(3);
    }

    @Test
    void doesNotTakeACommonGapForSomethingShared() {
        double[][][] data = Recordings.withPrivateSources(4, 0, 800, 1);
        for (double[][] view : data) {
            Recordings.censor(view, 100, 500);
        }
        assertThatThrownBy(() -> fit(AUTO.allowMissing(true), data))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("nothing is shared");
    }

    @Test
    void optionsThatNeedTheSamplesAreRefusedOnACovariance() {
        Covariance covariance = Covariance.of(Matrix.identity(6).toArrays(), 100, 2, 2, 2);
        Map.of("components", "auto", "shrinkage", "auto", "bootstrap", "5")
                .forEach((name, value) -> assertThatThrownBy(
                                () -> Shica.j().option(name, value).fit(covariance))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContainingAll("'" + name, "needs all the samples"));
    }
}
