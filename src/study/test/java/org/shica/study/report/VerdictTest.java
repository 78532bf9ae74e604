package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.simulation.Simulation;
import org.shica.study.output.FitOutputs;
import org.shica.testing.Prerequisites;

class VerdictTest {
    private static final List<String> SUBJECTS = List.of("data/ann.npy", "data/bo.npy", "data/cy.npy");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ml", "j", "mcca"})
    void findsNoChanceComponentInACleanStudy(String method) throws IOException {
        String verdict = Pages.verdictOn(
                Shica.method(method), Simulation.gaussian(8, 3, 20_000, 1).arrays(), folder);
        assertThat(verdict)
                .startsWith("All 3 components are shared.")
                .contains("No fitted subject looks wrong.")
                .doesNotContain("Do not trust");
    }

    @Test
    void callsWellSeparatedComponentsSound() throws IOException {
        assertThat(Pages.verdictOn(Shica.ml(), Simulation.laplace(6, 3, 5000, 1).arrays(), folder))
                .startsWith("All 3 components are shared.")
                .contains("No fault found in components 0, 1 and 2.");
    }

    @Test
    void spareComponentsAreNoAlarm() throws IOException {
        assertThat(Pages.verdictOn(
                        Shica.auto(),
                        Simulation.laplace(6, 3, 3000, 1).sensors(10, 0.3).arrays(),
                        folder))
                .startsWith("3 of 10 components are shared.")
                .contains("test on held-out time: components 0, 1 and 2.", "Spare: components 3 to 9.")
                .doesNotContain("Do not trust");
    }

    @Test
    void blendedComponentsAreSharedAllTheSame() throws IOException {
        double[][] sources = Simulation.gaussian(1, 3, 3000, 99).sources();
        double[][][] views = new double[6][][];
        Arrays.setAll(
                views,
                i -> Matrix.of(sources)
                        .plus(1, Matrix.of(Simulation.gaussian(1, 3, 3000, i).sources()))
                        .toArrays());
        assertThat(Pages.verdictOn(Shica.j(), views, folder))
                .startsWith("All 3 components are shared. They are blended.")
                .contains("Blended: 0, 1 and 2 with one another. The data cannot tell them apart: ", "--method ml")
                .doesNotContain("0 from 1");
    }

    @ParameterizedTest
    @CsvSource({"ml, 3, 2, 200", "ml, 20, 4, 300", "j, 5, 4, 3000", "j, 60, 3, 150", "mcca, 20, 4, 300"})
    void trustsNothingInUnrelatedViews(String method, int views, int components, int samples) throws IOException {
        double[][][] unrelated = new double[views][][];
        Arrays.setAll(
                unrelated, i -> Simulation.gaussian(1, components, samples, i).arrays()[0]);
        assertThat(Pages.verdictOn(Shica.method(method), unrelated, folder))
                .contains("Do not trust")
                .doesNotContain("No fault found");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.99, 1})
    void trustsNothingInUnrelatedSlowSignals(double memory) throws IOException {
        double[][][] unrelated = new double[15][][];
        Arrays.setAll(unrelated, i -> Simulation.gaussian(1, 4, 400, i).arrays()[0]);
        for (double[][] view : unrelated) {
            for (double[] channel : view) {
                Arrays.setAll(channel, t -> channel[t] + (t > 0 ? memory * channel[t - 1] : 0));
            }
        }
        assertThat(Pages.verdictOn(Shica.ml(), unrelated, folder))
                .contains("no more than by chance")
                .doesNotContain("No fault found");
    }

    @Test
    void namesTheSubjectWhoSawSomethingElse() throws IOException {
        double[][][] views = Simulation.laplace(8, 3, 2000, 1).arrays();
        views[5] = Simulation.laplace(1, 3, 2000, 2).arrays()[0];
        assertThat(Pages.verdictOn(Shica.ml(), views, folder)).contains("Check view 5.");
    }

    @Test
    void theMethodsParagraphSaysHowTheDataWereCleanedAndGivesNoAdvice() throws IOException {
        ReadOptions film = ReadOptions.defaults().option("align", "film").option("resample", "100");
        try (Study study = Study.open(List.of(Prerequisites.sharedData("field/film-eeg")), film);
                Views views = Views.of(study.sources())) {
            Path page = Pages.write(FitOutputs.of(Shica.j().components(3).fit(views), views), folder);
            assertThat(Files.readString(page).split("We analysed", 2)[1])
                    .contains("kept what is above 0.5 Hz. Channels were centred");
        }
    }

    @Test
    void opensWithAFailureToConverge() throws IOException {
        assertThat(Pages.verdictOn(
                        Shica.ml().maxIterations(1),
                        Simulation.laplace(5, 4, 1000, 1).arrays(),
                        folder))
                .startsWith("The fit did not converge.")
                .doesNotContain("No fault found");
    }

    @Test
    void namesTheBestMethodAndWhetherItsLeadIsClear() throws IOException {
        Path page = Pages.evaluation(
                folder, SUBJECTS, Pages.scores("ml", 4, 0.05, 0.05, 0.05), Pages.scores("j", 6, 0.2, -0.01, 0.17));
        assertThat(Pages.verdictOf(page))
                .startsWith("ShICA-J with 6 components predicts a left-out subject best.")
                .doesNotContain("clear margin")
                .contains("leads with 0.120 (0.100 to 0.140), which is better than chance (0.000). No other interval")
                .contains("(2.0%). Its interval overlaps that of ShICA-ML, 4 components.")
                .contains("Split-half distance: these data do not allow", "Not predicted better than chance: bo.");
    }

    @Test
    void saysWhenTheLeadIsWithinTheIntervals() throws IOException {
        Path page = Pages.evaluation(
                folder, SUBJECTS, Pages.scores("ml", 4, 0.1, 0.1, 0.1), Pages.scores("j", 4, 0.11, 0.11, 0.11));
        assertThat(Pages.verdictOf(page)).contains("best, but not by a clear margin.");
    }

    @Test
    void crownsNoMethodWhoseIntervalHoldsChance() throws IOException {
        Path page = Pages.evaluation(folder, SUBJECTS, Pages.scores("ml", 4, 0.01, 0.01, 0.01));
        assertThat(Pages.verdictOf(page)).startsWith("No fit predicts a left-out subject better than chance.");
    }
}
