package org.shica.internal.methods.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Studies;
import org.shica.Views;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;
import org.shica.testing.PaperLoss;

class GuidedTest {
    private static final List<Prior> PRIORS = Collections.nCopies(3, Prior.PAPER);
    private static final Lbfgs PLAIN = new Lbfgs(1e-6, 2000);

    @Test
    void aCorrectedStandInHasTheWholesLossAndGradientAtItsPoint() {
        withStandIn((whole, standIn) -> {
            LossAndGradient truth = whole.at(randomPoint(1));
            Loadings same = new Loadings(truth.point().unmixing(), truth.point().angles());
            assertThat(Math.abs(standIn.at(same).loss() - truth.loss())).isGreaterThan(1e-4);

            LossAndGradient corrected = standIn.agreeingWith(truth).at(same);
            assertThat(corrected.loss()).isCloseTo(truth.loss(), within(1e-11));
            assertThat(corrected.gradient()).containsExactly(truth.gradient(), within(1e-11));
        });
    }

    @Test
    void elsewhereItsGradientEqualsFiniteDifferences() {
        withStandIn((whole, standIn) -> {
            Likelihood corrected = standIn.agreeingWith(whole.at(randomPoint(1)));
            LossAndGradient at = corrected.at(randomPoint(2));
            for (int k = 0; k < at.gradient().length; k++) {
                assertThat(at.gradient()[k]).as("entry %d", k).isCloseTo(LikelihoodTest.slope(at, k), within(1e-6));
            }
        });
    }

    @Test
    void aPoorGuideGivesUpAndNeverRaisesTheLoss() {
        Prior narrow = new Prior(new double[] {0.5, 0.5}, new double[] {-3, 3}, new double[] {0.01, 0.01});
        withStandIn((whole, standIn) -> {
            Likelihood misleading = new Likelihood(standIn.data(), Collections.nCopies(3, narrow));
            SolverState end = new Guided(PLAIN, misleading).minimise(whole, SolverState.start(randomPoint(1)), s -> {});
            assertThat(end.status()).isEqualTo(SolverState.Status.STOPPED_SHORT);
            assertThat(end.loss()).isEqualTo(whole.at(end.point()).loss()).isLessThanOrEqualTo(end.losses()[0]);
        });
    }

    @Test
    void noSolverConvergesOnALossThatIsNotFinite() {
        Loadings singular = randomPoint(1);
        Arrays.fill(singular.unmixing(0).data(), 0);
        Loadings undefined = randomPoint(1);
        undefined.unmixing(0).set(0, 0, Double.NaN);
        withStandIn((whole, standIn) -> {
            for (Optimiser solver : List.of(PLAIN, new Guided(PLAIN, standIn), new Em(1e-8, 100))) {
                for (Loadings start : List.of(singular, undefined)) {
                    assertThat(solver.minimise(whole, SolverState.start(start), s -> {})
                                    .status())
                            .isEqualTo(SolverState.Status.STOPPED_SHORT);
                }
            }
        });
    }

    @Test
    void aLongFitReachesTheWholeRecordingsOptimumInFewPasses() {
        double[][][] arrays = Simulation.mixed(4, 3, 320_000, 5).arrays();
        SharedModel model = Studies.fit(Shica.ml(), arrays);
        double[][][] unmixing = new double[4][][];
        Arrays.setAll(unmixing, model::unmixing);
        assertThat(Studies.loss(model)).isCloseTo(PaperLoss.of(arrays, unmixing, model.noiseVariance()), within(1e-9));
        assertThat(Studies.loss(model))
                .isCloseTo(Studies.loss(Studies.fit(Shica.ml().tolerance(1e-9), arrays)), within(1e-10));
        assertThat(model.diagnostics().dataPasses()).isLessThan(9);
    }

    /** The first tile is always in the thinned part, which then has far more variance than the whole. */
    @Test
    void aBurstAtTheOnsetLeadsToTheSameOptimumAsOneThatThinningSkips() {
        double[][][] arrays = Simulation.mixed(4, 3, 160_000, 5).arrays();
        double[][][] reversed = new double[4][3][160_000];
        for (int i = 0; i < 4; i++) {
            for (int c = 0; c < 3; c++) {
                double[] row = arrays[i][c];
                for (int t = 0; t < 100; t++) {
                    row[t] *= 40;
                }
                Arrays.setAll(reversed[i][c], t -> row[row.length - 1 - t]);
            }
        }
        SharedModel model = Studies.fit(Shica.ml(), arrays);
        assertThat(Studies.loss(model)).isCloseTo(Studies.loss(Studies.fit(Shica.ml(), reversed)), within(1e-8));
        assertThat(model.diagnostics().dataPasses()).isLessThan(100);
    }

    private static void withStandIn(BiConsumer<Likelihood, Likelihood> check) {
        try (Views views = Views.copyOf(Simulation.mixed(4, 3, 20_000, 1).arrays());
                SampleData data = Studies.whitened(views, Settings.DEFAULTS, Resources.defaults());
                SampleData part = data.standIn(3200)) {
            check.accept(new Likelihood(data, PRIORS), new Likelihood(part, PRIORS));
        }
    }

    private static Loadings randomPoint(long seed) {
        Random random = new Random(seed);
        Matrix[] unmixing = new Matrix[4];
        Arrays.setAll(unmixing, i -> Matrix.of(3, 3, (r, c) -> (r == c ? 1 : 0) + 0.3 * random.nextGaussian()));
        return new Loadings(unmixing, Matrix.of(4, 3, (i, a) -> random.nextGaussian()));
    }
}
