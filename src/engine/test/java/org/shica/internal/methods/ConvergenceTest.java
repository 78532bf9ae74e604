package org.shica.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Diagnostics;
import org.shica.Finding;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.simulation.Simulation;

class ConvergenceTest {
    @ParameterizedTest
    @ValueSource(strings = {"ml", "j", "j-published", "pooled", "mvica", "canica", "groupica"})
    void aFitThatMissesItsRuleSaysSo(String method) {
        double[][][] study = Simulation.mixed(5, 4, 1000, 1).arrays();
        Diagnostics whole = Studies.fit(Shica.method(method), study).diagnostics();
        assertThat(whole.converged()).isTrue();
        assertThat(whole.findings()).extracting(Finding::code).doesNotContain(Finding.Code.NOT_CONVERGED);

        Diagnostics cut =
                Studies.fit(Shica.method(method).maxIterations(1), study).diagnostics();
        assertThat(cut.converged()).isFalse();
        assertThat(cut.findings()).extracting(Finding::code).contains(Finding.Code.NOT_CONVERGED);
    }
}
