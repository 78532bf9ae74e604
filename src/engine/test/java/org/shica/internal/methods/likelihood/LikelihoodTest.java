package org.shica.internal.methods.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Solver;
import org.shica.Studies;
import org.shica.Views;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;
import org.shica.testing.PaperLoss;

class LikelihoodTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theGradientEqualsFiniteDifferences(boolean gaps) {
        double[][][] arrays = Simulation.mixed(4, 3, 333, 1).arrays();
        for (int i = 0; gaps && i < 4; i++) {
            Arrays.fill(arrays[i][1], 40 * i, 40 * i + 135, Double.NaN);
        }
        Random random = new Random(2);
        Matrix[] unmixing = new Matrix[4];
        Arrays.setAll(unmixing, i -> Matrix.of(3, 3, (r, c) -> (r == c ? 1 : 0) + 0.3 * random.nextGaussian()));
        Matrix angles = Matrix.of(4, 3, (i, a) -> i == a ? 0 : random.nextGaussian());
        Prior skewed = new Prior(new double[] {0.7, 0.3}, new double[] {-0.3, 0.7}, new double[] {0.3, 1.9});
        try (Views views = Views.copyOf(arrays);
                SampleData data = Studies.whitened(
                        views, Settings.DEFAULTS.with("allow-missing", "true"), Resources.defaults())) {
            Likelihood likelihood = new Likelihood(data, List.of(Prior.PAPER, skewed, Prior.GAUSSIAN));
            LossAndGradient at = likelihood.at(new Loadings(unmixing, angles));
            for (int k = 0; k < at.gradient().length; k++) {
                assertThat(at.gradient()[k]).as("entry %d", k).isCloseTo(slope(at, k), within(1e-6));
            }
        }
    }

    @Test
    void theReportedLossIsThePapersFormulaAtTheModel() {
        double[][][] arrays = Studies.paper("mixed", 700, 4).arrays();
        SharedModel model = Studies.fit(Shica.ml(), arrays);
        double[][][] unmixing = new double[5][][];
        Arrays.setAll(unmixing, model::unmixing);
        assertThat(Studies.loss(model)).isCloseTo(PaperLoss.of(arrays, unmixing, model.noiseVariance()), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "laplace", "mixed"})
    void emNeverRaisesTheLossAndNearsTheSameOptimum(String kind) {
        double[][][] arrays = Studies.paper(kind, 1000, 3).arrays();
        SharedModel em = Studies.fit(Shica.ml().solver(Solver.EM), arrays);
        double[] losses = em.diagnostics().evidence(Evidence.LOSS_HISTORY).orElseThrow()[0];
        assertThat(losses).hasSizeGreaterThan(10);
        for (int k = 1; k < losses.length; k++) {
            assertThat(losses[k]).isLessThan(losses[k - 1]);
        }
        // A step that raised the loss would have ended EM far from here.
        assertThat(Studies.loss(em) - Studies.loss(Studies.fit(Shica.ml(), arrays)))
                .isBetween(-1e-9, 1e-3);
    }

    @Test
    void aFitOfFarTooManyComponentsStopsOnceItFitsOnlyNoise() {
        Simulation study = Simulation.mixed(8, 3, 800, 1).sensors(50, 1);
        double[][][] arrays = study.arrays();
        Shica shica = Shica.ml().components(50).maxIterations(150);
        SharedModel model = Studies.fit(shica, arrays);
        assertThat(model.diagnostics().findings()).extracting(Finding::code).contains(Finding.Code.PLATEAU);
        assertThat(Studies.recovery(study.sources(), Studies.transform(model, arrays)))
                .isGreaterThan(0.9);

        int longer = model.diagnostics().iterations() + 5;
        SharedModel insistent = Studies.fit(shica.tolerance(1e-6).maxIterations(longer), arrays);
        assertThat(insistent.diagnostics().iterations()).isEqualTo(longer);
    }

    static double slope(LossAndGradient at, int entry) {
        return (nudged(at, entry, 1e-6) - nudged(at, entry, -1e-6)) / 2e-6;
    }

    private static double nudged(LossAndGradient at, int entry, double size) {
        double[] step = new double[at.gradient().length];
        step[entry] = size;
        return at.after(step).loss();
    }
}
