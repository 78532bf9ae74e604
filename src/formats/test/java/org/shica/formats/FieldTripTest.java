package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.names;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline.Segment;
import org.shica.ViewInfo;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

class FieldTripTest {
    @TempDir
    Path folder;

    private static final double[][] FIRST = {{0, 1, 2}, {3, 4, 5}};
    private static final double[][] SECOND = {{6, 7, 8}, {9, 10, 11}};
    private static final double[][] BOTH = {{0, 1, 2, 6, 7, 8}, {3, 4, 5, 9, 10, 11}};
    private static final double[] TIMES = {-0.01, 0, 0.01};

    private static Matrix matrix(double[]... rows) {
        Matrix matrix = Mat5.newMatrix(rows.length, rows[0].length);
        for (int r = 0; r < rows.length; r++) {
            for (int c = 0; c < rows[r].length; c++) {
                matrix.setDouble(r, c, rows[r][c]);
            }
        }
        return matrix;
    }

    private static Cell cells(Array... items) {
        Cell cell = Mat5.newCell(1, items.length);
        IntStream.range(0, items.length).forEach(k -> cell.set(k, items[k]));
        return cell;
    }

    private static Cell texts(String... texts) {
        return cells(Arrays.stream(texts).map(Mat5::newString).toArray(Array[]::new));
    }

    private static Struct raw() {
        return Mat5.newStruct()
                .set("label", texts("Fz", "Cz"))
                .set("trial", cells(matrix(FIRST), matrix(SECOND)))
                .set("time", cells(matrix(TIMES), matrix(TIMES)))
                .set("trialinfo", matrix(new double[] {4, 0.3}, new double[] {2, 0.5}));
    }

    private static Struct timelock(String field, String dimord) {
        Matrix cube = Mat5.newMatrix(new int[] {2, 2, 3});
        IntStream.range(0, 12).forEach(k -> cube.setDouble(new int[] {k / 6, k / 3 % 2, k % 3}, k));
        return Mat5.newStruct()
                .set("label", texts("Fz", "Cz"))
                .set(field, cube)
                .set("avg", matrix(SECOND))
                .set("time", matrix(TIMES))
                .set("dimord", Mat5.newString(dimord));
    }

    private Path save(Array data) throws IOException {
        Path file = folder.resolve("s.mat");
        Mat5.writeToFile(Mat5.newMatFile().addArray("data", data), file.toFile());
        return file;
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "data", "data.trial", "data.trial{*}"})
    void trialsAreTheEpochsOfOneSubject(String variable) throws IOException {
        Study study = open(DEFAULTS.option("variable", variable), save(raw()));
        assertThat(names(study)).containsExactly("s.mat");
        assertThat(values(study)).isEqualTo(BOTH);
        ViewInfo info = study.sources().get(0).info();
        assertThat(info.channelNames()).containsExactly("Fz", "Cz");
        assertThat(info.timeline().samplingRate()).isEqualTo(100);
        assertThat(info.timeline().segments())
                .containsExactly(new Segment(0, 3, -0.01, "4"), new Segment(0, 3, -0.01, "2"));
    }

    @Test
    void conditionsAndTypesAreKnown() throws IOException {
        Struct header = Mat5.newStruct().set("label", texts("Cz", "Fz")).set("chantype", texts("megplanar", "trigger"));
        assertThat(values(open(DEFAULTS.option("condition", "2"), save(raw().set("hdr", header)))))
                .isEqualTo(new double[][] {SECOND[1]});
    }

    @Test
    void timelockGivesItsTrialsOrItsAverage() throws IOException {
        Path file = save(timelock("trial", "rpt_chan_time"));
        assertThat(values(open(file))).isEqualTo(BOTH);
        Study average = open(DEFAULTS.option("variable", "data.avg"), file);
        assertThat(values(average)).isEqualTo(SECOND);
        assertThat(average.sources().get(0).info().timeline().segments()).containsExactly(new Segment(0, 3, -0.01, ""));
    }

    @Test
    void aFileMayHoldSeveralSubjects() throws IOException {
        Study grand = open(save(timelock("individual", "subj_chan_time")));
        assertThat(grand.sources().stream().map(Reading::values)).containsExactly(FIRST, SECOND);
        Path file = save(cells(raw(), raw()));
        assertThat(names(open(file))).containsExactly("s.mat[data{1}]", "s.mat[data{2}]");
        assertThatThrownBy(() -> open(file, file)).hasMessageContainingAll("FieldTrip", "option 'variable'");
    }

    @Test
    void manyTrialsAreInMemoryOnlyWhileOpen() throws IOException {
        double[][] trial = new double[2][300_000];
        trial[1][299_999] = 7;
        Matrix times = matrix(IntStream.range(0, 300_000).asDoubleStream().toArray());
        Study study = open(
                save(raw().set("trial", cells(matrix(trial), matrix(trial))).set("time", cells(times, times))));
        assertThat(study.sources().get(0).bytesWhileOpen()).isEqualTo(9_600_000);
        assertThat(values(study)[1][599_999]).isEqualTo(7);
    }

    @Test
    void partsThatDisagreeAreRefused() {
        assertThatThrownBy(() -> open(save(raw().set("label", texts("Fz")))))
                .hasMessageContainingAll("s.mat (data)", "2 x 3", "label");
        assertThatThrownBy(() -> open(save(raw().set("time", cells(matrix(TIMES))))))
                .hasMessageContaining("a time for each sample");
    }
}
