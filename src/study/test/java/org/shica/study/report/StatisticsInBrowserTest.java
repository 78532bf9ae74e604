package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.simulation.Simulation;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Contrast;
import org.shica.study.stats.ContrastResult;
import org.shica.study.stats.Covariate;
import org.shica.study.stats.Regressor;
import org.shica.study.stats.Statistics;
import org.shica.study.stats.StatisticsResult;
import org.shica.testing.Prerequisites;

class StatisticsInBrowserTest extends InBrowser {
    @Test
    void aCardSaysWhatEachEffectIsOfAndTheRestIsFolded() throws Exception {
        String hostile = "</script><script>throw new Error('ran')</script>";
        double[][] sources = Simulation.laplace(3, 2, 400, 12).sources();
        Random random = new Random(12);
        double[][][] arrays = new double[10][4][];
        for (int i = 0; i < arrays.length; i++) {
            double noise = i % 2 == 0 ? 0.3 : 0.8;
            Arrays.setAll(
                    arrays[i],
                    c -> IntStream.range(0, 400)
                            .mapToDouble(t -> (c < 2 ? sources[c][t] : 0) + noise * random.nextGaussian())
                            .toArray());
        }
        List<String> files = IntStream.range(0, 10)
                .mapToObj(i -> "study2024_sub-0" + i + "_cohort-older_rec.npy")
                .toList();
        List<String> groups = IntStream.range(0, 10)
                .mapToObj(i -> i % 2 == 0 ? "control" : "patient")
                .toList();
        List<String> ages = List.of("31", "", "25", "25", "60", "44", "19", "52", "38", "27");
        try (Views plain = Views.copyOf(arrays);
                Views views = Pages.named(plain, files, List.of("a", "b", "c", "d"))) {
            SharedModel model = Shica.auto().fit(views);
            open(
                    Statistics.of(model)
                            .regressors(List.of(new Regressor(hostile, sources[0])))
                            .covariates(List.of(new Covariate("group", groups), new Covariate("age", ages)))
                            .agreementWindow(100)
                            .run(views),
                    model);
        }

        assertThat(reader.texts("#verdict li"))
                .anyMatch(line -> line.startsWith(hostile + ": followed by"))
                .anyMatch(line -> line.startsWith("The fit did not find components 2 and 3 to be shared."));
        assertThat(reader.texts(".rest:not([open]) .component h3")).containsExactly("Component 2", "Component 3");
        assertThat(reader.texts(".rest .reason")).anyMatch(reason -> reason.contains("do not agree on it"));
        assertThat(reader.texts(".component li"))
                .anyMatch(line ->
                        line.startsWith(hostile + ": The shared time course correlates with this regressor by r = "))
                .anyMatch(line -> line.startsWith(
                        "group: Effect on a subject's correlation with the others: patient - control = −0."))
                .anyMatch(line -> line.startsWith("age: ") && line.contains("in 9 subjects"));
        assertThat(reader.labels("t map")).anyMatch(label -> label.startsWith("t, beyond ±"));
        assertThat(reader.labels("Agreement by group"))
                .containsSubsequence("sub-00", "sub-08", "sub-01", "control", "patient");
        assertThat(reader.hover(Reader.chart("Agreement by age"), 0.99, 0.5)).startsWith("age 60\n");
        assertThat(reader.labels("Correlation of each subject"))
                .contains("component 1", "sub-01 patient")
                .doesNotContain("component 2");
        assertThat(SavedFigures.checkAll(reader, folder))
                .contains("component-1-agreement-by-age.svg", "component-0-t-map-t-above-the-corrected-threshold.svg");
        reader.checkOnA4();
    }

    @Test
    void aContrastOfMegIsInFemtoteslas() throws Exception {
        ReadOptions all = ReadOptions.defaults().option("condition", "all");
        ContrastResult.Effect largest;
        try (Study study = Study.open(List.of(Prerequisites.sharedData("evoked").resolve("conditions")), all);
                Views views = Views.of(study.sources())) {
            SharedModel model = Shica.auto().components(4).fit(views);
            StatisticsResult result = Statistics.of(model)
                    .contrast(Contrast.of("deviant", "standard"))
                    .run(study);
            largest = result.contrast().orElseThrow().effects().get(0);
            open(result, model);
        }

        String effect = Words.brief(1e15 * largest.effect());
        assertThat(reader.texts(".component li").get(0))
                .startsWith("deviant − standard: The mean responses differ from 0.3")
                .contains("most at " + Words.brief(largest.time()) + " s, by " + effect + " fT");
        assertThat(reader.labels("Mean response")).contains("deviant", "standard", "amplitude (fT)");
        assertThat(reader.labels("Difference")).contains("difference (fT)", "significant");
        assertThat(reader.labels("t map").get(0)).startsWith("strongest: MEG");
        assertThat(SavedFigures.checkAll(reader, folder)).contains("component-0-difference-deviant-standard.svg");
        reader.checkOnA4();
    }

    private void open(StatisticsResult result, SharedModel model) throws IOException {
        Path page = folder.resolve("stats.html");
        StatisticsReport.write(result, model, page);
        reader.open(page, 1300);
    }
}
