package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shica.testing.Prerequisites.sharedData;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
        assertThat(fit("evoked-start").succeeded().err()).contains("note:", "250 samples", "-0.1 to 0.9 s");
        assertThat(recovery("evoked-start"))
                .zipSatisfy(
                        Arrays.asList(0.889, 0.828, 0.965),
                        (r, byMne) -> assertThat(r).isCloseTo(byMne, within(0.01)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bad-spans", "paused"})
    void badSpansAndPausesAreMissing(String study) {
        fit(study).succeeded();
        assertThat(recovery("spans")).allMatch(r -> r > RECOVERED);
        assertThat(folder.resolve("fit/fit.json")).content().contains("\"bad-spans\"");
    }

    @Test
    void keptSpansSpoilTheFitAndBaselinesRefuseGaps() {
        assertThat(fit("bad-spans", "--method", "mvica").err())
                .contains("error:", "100 missing samples", "--keep-bad-spans");
        fit("bad-spans", "--keep-bad-spans");
        assertThat(recovery("spans")).anyMatch(r -> r < RECOVERED);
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
