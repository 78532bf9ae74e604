package org.shica.perf.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.perf.result.Measurement;
import org.shica.perf.workload.Shape;
import org.shica.simulation.Simulation;

/** The formulas that the goals are judged by. */
class YardsticksTest {
    @Test
    void theDirectLossAgreesWithTheEngines() {
        double[][][] arrays =
                PeerComparison.centred(Simulation.mixed(4, 3, 500, 1).arrays());
        try (Views views = Views.copyOf(arrays)) {
            for (PeerComparison comparison : List.of(PeerComparison.ML, PeerComparison.J)) {
                double reported = Shica.method(comparison.method())
                        .fit(views)
                        .diagnostics()
                        .negativeLogLikelihood();
                assertThat(comparison.ourLoss(arrays)).isCloseTo(reported, within(1e-8));
            }
        }
    }

    @Test
    void theSlopeOfAPowerLawIsItsExponent() {
        List<Measurement> curve = Sweep.VIEWS.shapes().stream()
                .map(shape -> Measurement.once("iteration", shape, 1, "s", 7 * Math.pow(shape.views(), 1.5)))
                .toList();
        assertThat(Sweep.VIEWS.slope(curve)).isCloseTo(1.5, within(1e-12));
    }

    @Test
    void theDistanceOfTwoPlanesIsTheSineOfTheirAngle() {
        Matrix plane = Matrix.of(new double[] {2, 0, 0}, new double[] {1, 1, 0});
        Matrix tilted = Matrix.of(new double[] {1, 0, 0}, new double[] {0, Math.cos(1e-9), Math.sin(1e-9)});
        assertThat(Cohort.distance(plane, tilted)).isCloseTo(1e-9, within(1e-14));
    }

    @Test
    void theBareEigenproblemIsTheOneThatTheEngineSolves() {
        assertThat(Cohort.againstDense(new Shape(70, 5, 200), 1).get(1).median())
                .isLessThan(1e-8);
    }

    @Test
    void goalsAreMetOnlyOnTheRightSideOfTheirBound() {
        assertThat(Goal.within("", 1.25, 5, 4).outcome()).isEqualTo(Goal.Outcome.MET);
        assertThat(Goal.within("", 1.25, 5.1, 4).outcome()).isEqualTo(Goal.Outcome.MISSED);
        assertThat(Goal.faster("", 10, 1, 10).outcome()).isEqualTo(Goal.Outcome.MET);
        assertThat(Goal.faster("", 10, 1, 9.9).outcome()).isEqualTo(Goal.Outcome.MISSED);
    }
}
