package org.shica;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shica.simulation.Simulation;

class FindingsTest {
    @Test
    void casesOfOneKindBecomeOneFindingThatKnowsItsViews() {
        double[][][] arrays = Simulation.mixed(6, 3, 2000, 1).sensors(5, 0.2).arrays();
        for (int view : new int[] {1, 4}) {
            Arrays.stream(arrays[view]).forEach(channel -> Arrays.fill(channel, 0));
            Arrays.fill(arrays[view + 1][0], 3);
        }

        Diagnostics fit =
                Studies.fit(Shica.ml().components(3).skipBadViews(true), arrays).diagnostics();

        assertThat(only(fit, Finding.Code.SKIPPED_VIEW).views()).containsExactly(1, 4);
        assertThat(only(fit, Finding.Code.DROPPED_CHANNELS).views()).containsExactly(2, 5);
        assertThat(fit.viewQuality()).hasSize(4).noneMatch(ViewQuality::suspect);
    }

    @Test
    void aShortStudyWithManySpareComponentsStillNamesWhoSharesNothing() {
        Planted study = Planted.of(40, 150, 1);
        Arrays.stream(study.views()[3])
                .forEach(channel -> Arrays.setAll(channel, t -> study.random().nextGaussian()));

        assertThat(only(study.fit(Shica.auto()).diagnostics(), Finding.Code.LITTLE_SHARED)
                        .views())
                .containsExactly(3);
    }

    @Test
    void noComponentOfAnUnfinishedFitIsSound() {
        Diagnostics fit = Studies.fit(
                        Shica.ml().maxIterations(1),
                        Simulation.mixed(5, 4, 2000, 1).arrays())
                .diagnostics();

        assertThat(only(fit, Finding.Code.NOT_CONVERGED).severity()).isEqualTo(Finding.Severity.WARNING);
        assertThat(fit.componentQuality()).hasSize(4).allSatisfy(quality -> {
            assertThat(quality.verdict()).isEqualTo(ComponentQuality.Verdict.DOUBTFUL);
            assertThat(quality.doubts()).contains(Finding.Code.NOT_CONVERGED);
        });
    }

    private static Finding only(Diagnostics fit, Finding.Code code) {
        List<Finding> found = fit.findings().stream()
                .filter(finding -> finding.code() == code)
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }
}
