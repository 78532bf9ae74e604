package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shica.testing.Prerequisites.sharedData;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline;
import org.shica.formats.ModelFile;
import org.shica.formats.npy.Npy;

/** Simulated studies whose files do not line up row by row, fitted by the command. */
class TimeStudiesTest {
    private static final double RECOVERED = 0.9;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"epochs-shuffled", "epochs-dropped"})
    void epochsAreRefusedUntilTheyAreMatched(String study) {
        fit(study).refused("sub-1_epo.fif", "sub-2_epo.fif", "--epochs match");
        fit(study, "--epochs", "match").succeeded();
        assertThat(recovery("epochs")).allMatch(r -> r > RECOVERED);
    }

    /** No combination of the channels gives the second source better than 0.87, so MNE's cut is the measure. */
    @Test
    void averagesAreCutToTheirCommonTimes() {
        assertThat(fit("evoked-start", "--method", "ml").succeeded().err())
                .contains("note:", "250 samples", "-0.1 to 0.9 s");
        assertThat(recovery("evoked-start"))
                .zipSatisfy(
                        Arrays.asList(0.889, 0.828, 0.965),
                        (r, byMne) -> assertThat(r).isCloseTo(byMne, within(0.01)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bad-spans", "paused"})
    void badSpansAndPausesAreMissing(String study) {
        // The planted sources are partly slower than the default high-pass.
        fit(study, "--clean", "none").succeeded();
        assertThat(recovery("spans")).allMatch(r -> r > RECOVERED);
        assertThat(folder.resolve("fit/fit.json")).content().contains("\"bad-spans\"");
    }

    @Test
    void keptSpansSpoilTheFitAndBaselinesRefuseGaps() {
        assertThat(fit("bad-spans", "--method", "mvica").err())
                .contains("error:", "100 missing samples", "--keep-bad-spans");
        fit("bad-spans", "--keep-bad-spans", "--clean", "none", "--method", "ml");
        assertThat(recovery("spans")).anyMatch(r -> r < RECOVERED);
    }

    @Test
    void aFilmIsAlignedResampledAndFiltered() {
        assertThat(fit("film-eeg").err()).contains("error:", "--align", "--resample");
        assertThat(fit("film-eeg", "--align", "film", "--window", "0,30", "--resample", 100)
                        .succeeded()
                        .err())
                .contains("above 0.5 Hz", "--clean none");
        assertThat(recovery("film-eeg")).allMatch(r -> r > RECOVERED);
    }

    @Test
    void aConditionThatOneSubjectLostIsMissing() {
        assertThat(fit("epochs-dropped", "--epochs", "average", "--condition", "1,2,3")
                        .succeeded()
                        .err())
                .contains("sub-4_epo.fif (33.3%)");
    }

    /** A mean for each condition would move their difference into the baseline, and leave each with a mean of 0. */
    @Test
    void conditionsShareOneMeanAlsoInNewData() {
        double[] together = firstSource(
                "together",
                "fit",
                sharedData("two-conditions-erp"),
                "--components",
                2,
                "--method",
                "j",
                "--condition",
                "all");
        double[] apart = firstSource(
                "apart",
                "fit",
                sharedData("two-conditions-erp"),
                "--components",
                2,
                "--method",
                "j",
                "--condition",
                "all",
                "--centre",
                "runs");
        double[] alone = firstSource(
                "alone", "transform", folder.resolve("together"), sharedData("two-conditions-erp"), "--condition", "0");

        assertThat(Math.abs(Arrays.stream(together, 0, 451).sum() / 451)).isGreaterThan(0.02);
        assertThat(Arrays.stream(apart, 0, 451).sum()).isCloseTo(0, within(1e-6));
        assertThat(alone).containsExactly(Arrays.copyOf(together, 451), within(1e-6));
    }

    private double[] firstSource(String out, Object... command) {
        Cli.run(Stream.concat(Stream.of(command), Stream.of("--out", folder.resolve(out)))
                        .toArray())
                .succeeded();
        return Npy.read(folder.resolve(out).resolve("sources.npy")).matrix()[0];
    }

    @Test
    void lostRowsAreMissing() {
        fit("lost-rows").succeeded();
        assertThat(recovery("tables")).allMatch(r -> r > RECOVERED);
    }

    @ParameterizedTest
    @CsvSource({
        "counter-column, tables",
        "epoch-column, tables",
        "label-header, tables",
        "empty-rows, tables",
        "hdf5-appendable, hdf5",
        "hdf5-neighbours, hdf5"
    })
    void everySampleIsReadIntoItsPlace(String study, String truth) {
        fit(study, "--allow-missing", "--variable", "x").succeeded();
        assertThat(recovery(truth)).allMatch(r -> r > RECOVERED);
    }

    @Test
    void timesAreSavedAndWrittenBesideTheSources() throws IOException {
        fit("epochs-shuffled", "--epochs", "match", "--window", "0.1,0.3", "--sources-as", "csv")
                .succeeded();
        assertThat(Files.readAllLines(folder.resolve("fit/sources.csv")))
                .hasSize(601)
                .startsWith("component_0,component_1,component_2");
        assertThat(Files.readAllLines(folder.resolve("fit/sources-times.csv")))
                .hasSize(601)
                .startsWith("time,run,epoch,condition", "0.1,1,0,1", "0.11,1,0,1")
                .endsWith("0.29,1,29,30");
        Timeline saved = ModelFile.load(folder.resolve("fit")).diagnostics().timeline();
        assertThat(saved.samplingRate()).isEqualTo(100);
        assertThat(saved.segments()).hasSize(30).endsWith(new Timeline.Segment(0, 20, 0.1, "30"));
    }

    @Test
    void newDataAreCutAsInTheFitUnlessToldOtherwise() {
        fit("film-eeg", "--align", "film", "--window", "0,5", "--resample", 100, "--method", "j")
                .succeeded();
        Path film = sharedData("field/film-eeg");
        assertThat(Cli.run("transform", folder.resolve("fit"), film, "--out", folder.resolve("same"))
                        .succeeded()
                        .err())
                .contains("--align film --window 0.0,5.0 --resample 100.0");
        assertThat(Npy.read(folder.resolve("same/sources.npy")).values())
                .containsExactly(Npy.read(folder.resolve("fit/sources.npy")).values(), within(1e-9));
        Cli.run(
                        "transform",
                        folder.resolve("fit"),
                        film,
                        "--align",
                        "film",
                        "--window",
                        "5,7",
                        "--out",
                        folder.resolve("later"))
                .succeeded();
        assertThat(Npy.read(folder.resolve("later/sources.npy")).matrix()).hasDimensions(3, 200);
    }

    @ParameterizedTest
    @CsvSource({
        "epochs-dropped, sub-#_epo.fif, 1 2 3 4, 5",
        "epochs-shuffled, sub-#_epo.fif, 1 2 3 4, 5",
        "evoked-start, sub-#_ave.fif, 1 2 3, 6"
    })
    void anAddedViewIsLinedUpWithTheModel(String study, String names, String fitted, String added) {
        Function<String, Object> file = number -> sharedData("field/" + study + "/" + names.replace("#", number));
        Stream<Object> options =
                Stream.of("fit", "--components", 3, "--epochs", "match", "--no-report", "--out", folder.resolve("fit"));
        Cli.run(Stream.concat(options, Stream.of(fitted.split(" ")).map(file)).toArray())
                .succeeded();
        Cli.run("add-view", folder.resolve("fit"), file.apply(added), "--out", folder.resolve("more"))
                .succeeded();
        double[][] noise = ModelFile.load(folder.resolve("more")).noiseVariance();
        // A view that is not aligned has a noise variance of 10 or more.
        assertThat(noise[noise.length - 1][0]).isLessThan(1);
    }

    @Test
    void inspectShowsWhatAFitWouldRefuse() {
        assertThat(Cli.run("inspect", sharedData("field/epochs-shuffled"))
                        .succeeded()
                        .err())
                .contains("warning:", "--epochs match");
        assertThat(Cli.run("inspect", sharedData("field/bad-spans")).succeeded().out())
                .contains("100 samples are marked as bad", "\"BAD_motion\" at 0.500 s (2 in all)")
                .doesNotContain("--allow-missing");
    }

    private Cli.Result fit(String study, Object... options) {
        Stream<Object> always = Stream.of(
                "fit", sharedData("field/" + study), "--components", 3, "--no-report", "--out", folder.resolve("fit"));
        return Cli.run(Stream.concat(always, Stream.of(options)).toArray());
    }

    /** Returns each true source's best correlation with a fitted one. */
    private List<Double> recovery(String truth) {
        double[][] fitted = Npy.read(folder.resolve("fit/sources.npy")).matrix();
        return Arrays.stream(
                        Npy.read(sharedData("field/truth/" + truth + ".npy")).matrix())
                .map(source -> Arrays.stream(fitted)
                        .mapToDouble(row -> Math.abs(new PearsonsCorrelation().correlation(source, row)))
                        .max()
                        .orElseThrow())
                .toList();
    }
}
