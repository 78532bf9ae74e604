package org.shica.formats;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline;
import org.shica.ViewInfo;

/** Which rows of a table are samples, which columns are channels, and when each sample was taken. */
class TableRowsTest {
    private static final int ROWS = 100;
    private static final double[][] VALUES = Reading.noise(1, 4, ROWS);

    @TempDir
    Path folder;

    private Path save(String name, String header, IntFunction<String> row) throws IOException {
        String rows = IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n"));
        return Files.writeString(folder.resolve(name), header + "\n" + rows + "\n");
    }

    private static String sample(int t) {
        return Arrays.stream(VALUES).map(channel -> "" + channel[t]).collect(Collectors.joining(","));
    }

    private static double[][] without(int... samples) {
        double[][] values = Arrays.stream(VALUES).map(double[]::clone).toArray(double[][]::new);
        Arrays.stream(values).forEach(channel -> Arrays.stream(samples).forEach(t -> channel[t] = NaN));
        return values;
    }

    private static ViewInfo info(Study study) {
        return study.sources().get(0).info();
    }

    @ParameterizedTest
    @CsvSource({"',', '', true", "',', '', false", "'\t', '', true", "'\t', n/a, true", "' ', '', true", ";, NA, false"
    })
    void aRowOfEmptyCellsKeepsItsPlace(String delimiter, String cell, boolean header) throws IOException {
        String empty = String.join(delimiter, cell, cell, cell, cell);
        Path file = save(
                "a.txt",
                header ? String.join(delimiter, "a", "b", "c", "d") : "",
                t -> t < 2 || t == 40 || t == 99 ? empty : sample(t).replace(",", delimiter));
        assertThat(values(open(file))).isEqualTo(without(0, 1, 40, 99));
        assertThat(info(open(file)).channelNames()).hasSize(header ? 4 : 0);
    }

    @Test
    void emptyRowsAtTheEndArePaddingUnlessAnotherTableGoesOn() throws IOException {
        Path padded = save("a.csv", "", t -> t < 99 ? sample(t) : ",,,\n,,,");
        assertThat(values(open(padded))[0]).hasSize(99);
        assertThat(values(open(padded, save("b.csv", "", TableRowsTest::sample))))
                .isEqualTo(without(99));
    }

    @Test
    void anEmptyRowMayKeepItsLabelOrLoseItsIndex() throws IOException {
        Path labelled = save("a.csv", ",a,b,c,d", t -> "frame" + t + "," + (t % 50 == 0 ? ",,," : sample(t)));
        assertThat(values(open(labelled))).isEqualTo(without(0, 50));
        assertThat(values(open(save("b.csv", "", t -> t == 50 ? ",,,," : t + "," + sample(t)))))
                .isEqualTo(without(50));
        assertThat(values(open(save("c.csv", "a", t -> t == 50 ? "\"\"" : "" + VALUES[0][t])))[0])
                .isEqualTo(without(50)[0]);
    }

    @Test
    void regionNumbersInAnyOrderAreAHeader() throws IOException {
        Study study = open(save("a.csv", "17,53,18,10", TableRowsTest::sample));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(info(study).channelNames()).containsExactly("17", "53", "18", "10");
        assertThat(info(open(save("b.csv", "0,0,0,0", TableRowsTest::sample))).samples())
                .isEqualTo(ROWS + 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"17.0,53.0,18.0,10.0", "17,53,17,10"})
    void aDoubtfulFirstRowIsRefused(String first) throws IOException {
        Path file = save("a.csv", first, TableRowsTest::sample);
        assertThatThrownBy(() -> open(file)).hasMessageContainingAll("a.csv, line 1", first, "option 'header=yes'");
        assertThat(values(open(DEFAULTS.option("header", "yes"), file))).isEqualTo(VALUES);
        assertThat(values(open(DEFAULTS.option("header", "no"), file))[1])
                .hasSize(ROWS + 1)
                .startsWith(53);
    }

    @Test
    void overWholeNumbersAHeaderShowsInTheSecondFile() throws IOException {
        Path first = save("a.csv", "17,53,18,10", t -> sample(t).replaceAll("\\.\\d+", ""));
        Path second = save("b.csv", "17,53,18,10", t -> sample(ROWS - 1 - t).replaceAll("\\.\\d+", ""));
        assertThatThrownBy(() -> open(first, second)).hasMessageContainingAll("b.csv", "another file");
    }

    @ParameterizedTest
    @CsvSource({"COUNTER, 1, 32, 1", "seq, 1, 16, 1", "id, 2, 64, 1", "epoch, 7, 5, 25", "part, 1, 1000, 25"})
    void countersAreNoChannels(String name, int step, int modulus, int hold) throws IOException {
        Study study = open(save("a.csv", "a,b,c,d," + name, t -> sample(t) + "," + t / hold * step % modulus));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(study.notes().toString()).contains(name);
        assertThat(study.warnings()).isEmpty();
    }

    @Test
    void channelsAreDroppedByNameOrIndex() throws IOException {
        double[][] rest = {VALUES[0], VALUES[3]};
        Study named = open(DEFAULTS.option("drop", "acc*,Oz"), save("a.csv", "Fz,AccX,AccY,Cz", TableRowsTest::sample));
        assertThat(values(named)).isEqualTo(rest);
        assertThat(named.warnings()).singleElement().asString().contains("Oz");
        assertThat(values(open(DEFAULTS.option("drop", "1,2"), save("b.csv", "", TableRowsTest::sample))))
                .isEqualTo(rest);
    }

    @Test
    void aCounterThatSkipsIsWarnedOf() throws IOException {
        Study study = open(save("a.csv", "packet,a,b,c,d", t -> (t < 40 ? t : t + 2) % 32 + "," + sample(t)));
        assertThat(study.warnings()).singleElement().asString().contains("packet", "lost");
    }

    @ParameterizedTest
    @CsvSource({"time, %.1f, 2, 0.5", "time, %.2f, 0.01, 100", "Time (ms), %.0f, 4, 250", "frame, %.0f, 1, NaN"})
    void lostRowsAreMissingSamples(String name, String format, double step, double rate) throws IOException {
        Study study = open(save(
                "a.csv",
                name + ",a,b,c,d",
                t -> t == 7 ? "" : String.format(Locale.ROOT, format, t * step) + "," + sample(t)));
        assertThat(values(study)).isEqualTo(without(7));
        assertThat(info(study).timeline().missing()).containsExactly(new Timeline.Span(7, 8));
        assertThat(Double.valueOf(study.descriptions().get(0).samplingRate())).isEqualTo(Double.valueOf(rate));
    }

    @ParameterizedTest
    @ValueSource(ints = {256, 700, 2048})
    void roundedTimesLoseNoRow(int rate) throws IOException {
        Study study = open(save(
                "a.csv", "time,a,b,c,d", t -> String.format(Locale.ROOT, "%.3f,", t / (double) rate) + sample(t)));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(info(study).timeline().samplingRate()).isCloseTo(rate, withinPercentage(1));
    }

    @Test
    void aTableOfEpochsKeepsTheirTimesAndConditions() throws IOException {
        Study study = open(save(
                "a.csv",
                "time,condition,epoch,a,b,c,d",
                t -> (t % 25 - 5) / 100.0 + "," + (1 + t / 50) + "," + t / 25 + "," + sample(t)));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(info(study).timeline().segments())
                .extracting(Timeline.Segment::condition)
                .containsExactly("1", "1", "2", "2");
        assertThat(info(study).timeline().segments().get(3).start()).isEqualTo(-0.05);
    }
}
