package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Timeline.Span;
import org.shica.formats.npy.Npy;

class LackingSamplesTest {
    @TempDir
    Path folder;

    private Path hdf5(String name, Object values, String attribute, Object fill) {
        Path file = folder.resolve(name);
        try (WritableHdfFile out = HdfFile.write(file)) {
            out.putDataset("x", values).putAttribute(attribute, fill);
        }
        return file;
    }

    private static List<Span> missing(Study study, int view) {
        return study.sources().get(view).info().timeline().missing();
    }

    @ParameterizedTest
    @CsvSource({"_FillValue, -9999.9", "missing_value, 1e20", "_FillValue, NaN", "_FillValue, 0"})
    void aFillValueCostsItsSampleOrItsChannel(String attribute, double fill) {
        float f = (float) fill;
        float[][] stored = {{f, f, 1, 2, 3, 4}, {f, f, f, f, f, f}, {f, f, 5, 6, f, 7}};
        Path file = hdf5("a.h5", stored, attribute, fill);
        Study study = open(DEFAULTS.option("sampling-rate", "2"), file);
        assertThat(missing(study, 0)).containsExactly(new Span(0, 2), new Span(4, 5));
        assertThat(values(study)[0]).containsExactly(Double.NaN, Double.NaN, 1, 2, Double.NaN, 4);
        assertThat(Arrays.stream(values(study)[1])).allMatch(value -> value.isNaN());
        assertThat(study.notes().toString()).contains("0 to 1 s", "2 to 2.5 s", "only the fill value: 1.");
        assertThat(study.warnings()).isEmpty();
        assertThat(missing(open(DEFAULTS.option("drop", "2"), file), 0)).containsExactly(new Span(0, 2));
    }

    @Test
    void fillValuesAtTheEndsShiftNothing() {
        short[] fills = {-1, -2};
        Study study = open(
                hdf5("a.h5", new short[][] {{-1, 1, 2, 3}}, "missing_value", fills),
                hdf5("b.h5", new short[][] {{0, 1, 2, -2}}, "missing_value", fills));
        assertThat(missing(study, 0)).containsExactly(new Span(0, 1));
        assertThat(missing(study, 1)).containsExactly(new Span(3, 4));
    }

    @Test
    void aRunThatEndedEarlyIsFilledUpIfThatIsAllowed() {
        Npy.write(folder.resolve("sub-1_run-1_bold.npy"), noise(1, 2, 9));
        Npy.write(folder.resolve("sub-1_run-2_bold.npy"), noise(2, 2, 8));
        Npy.write(folder.resolve("sub-2_run-1_bold.npy"), noise(3, 2, 6));
        Npy.write(folder.resolve("sub-2_run-2_bold.npy"), noise(4, 2, 8));
        Npy.write(folder.resolve("sub-3_run-2_bold.npy"), noise(5, 2, 7));
        Study study = open(DEFAULTS.withMissingRuns(true), folder);
        assertThat(study.sources())
                .allSatisfy(view -> assertThat(view.info().runs()).containsExactly(9L, 8L));
        assertThat(missing(study, 1)).containsExactly(new Span(6, 9));
        assertThat(missing(study, 2)).containsExactly(new Span(0, 9), new Span(16, 17));
        assertThat(values(study.sources().get(1))[0][9]).isEqualTo(noise(4, 2, 8)[0][0]);
        assertThat(study.warnings().toString()).contains("has 6 of 9 samples");
        assertThatThrownBy(() -> open(DEFAULTS.option("subjects", "1,2"), folder))
                .hasMessageContaining("'allow-missing'");
    }
}
