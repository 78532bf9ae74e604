package org.shica.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;

class TextFilesTest {
    private static final String BODY = "1.5,-20.25\n0.5,3.75\n-7.25,1234.5\n2.5,0.25\n-1.5,8.5\n";
    private static final String TABLE = "Fz,Cz\n" + BODY;
    private static final double[][] VALUES = {{1.5, 0.5, -7.25, 2.5, -1.5}, {-20.25, 3.75, 1234.5, 0.25, 8.5}};

    @TempDir
    Path folder;

    private Path save(String text) throws IOException {
        return Files.writeString(folder.resolve("table.csv"), text);
    }

    private static String withColumn(String body, String... cells) {
        StringBuilder text = new StringBuilder();
        String[] lines = body.split("\n", -1);
        for (int r = 0; r < cells.length; r++) {
            text.append(cells[r]).append(',').append(lines[r]).append('\n');
        }
        return text.toString();
    }

    static Stream<String> withHeader() {
        return Stream.of(
                TABLE,
                TABLE.replace(',', '\t'),
                TABLE.replace(",", "   "),
                TABLE.replace(",", " , "),
                TABLE.replace(',', ';').replace('.', ','),
                TABLE.replace(',', ' ').replace('.', ','),
                TABLE.replace("\n", "\r\n"),
                TABLE.replace("\n", "\r"),
                TABLE.replace("\n", ",\n"),
                TABLE.replace("\n", "\n\n") + ",\n",
                TABLE.replace("-", "\u2212").replace("1234.5", "\"1,234.5\"").strip(),
                TABLE.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                "Session 3 of 12\nsaved on 2024-01-05,\n" + TABLE + "End of report\n",
                "# one\n% two\n" + TABLE + "# three\n",
                "sep=;\n" + TABLE.replace(',', ';'),
                "# Fz,Cz\n" + BODY,
                ("# Fz,Cz\n" + BODY).replace(',', ' '),
                "\"Resting\" state\n,\n" + TABLE + ",\n,\n",
                TABLE.replace(',', '\t').replace("3.75\n", "3.75\n   \n"),
                TABLE.replaceAll("[^,\n]+", " \"$0\""),
                "Fz,Cz\nuV,uV\n" + BODY,
                withColumn(TABLE, "", "0", "1", "2", "3", "4"),
                withColumn(TABLE, "Unnamed: 0", "7", "3", "9", "1", "4"),
                withColumn(TABLE, "Time (s)", "0", "0.5", "1.1", "1.4", "2"),
                withColumn(
                        TABLE,
                        "when",
                        "2024-01-01 10:00:00",
                        "2024-01-01 10:00:02",
                        "2024-01-01 10:00:04",
                        "2024-01-01 10:00:06",
                        "2024-01-01 10:00:08"),
                "\"Fz\" \"Cz\"\n"
                        + withColumn(BODY, "\"1\"", "\"2\"", "\"3\"", "\"4\"", "\"5\"")
                                .replace(',', ' '));
    }

    static Stream<String> withoutHeader() {
        return Stream.of(
                BODY,
                "My data\n" + BODY,
                withColumn(BODY, "0.000", "0.004", "0.008", "0.012", "0.016"),
                BODY.replace("1234.5", "1.2345D+03"));
    }

    @ParameterizedTest
    @MethodSource("withHeader")
    void everyWayOfSavingGivesTheSameNamesAndValues(String text) throws IOException {
        Study study = open(save(text));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(study.sources().get(0).info().channelNames()).containsExactly("Fz", "Cz");
    }

    @ParameterizedTest
    @MethodSource("withoutHeader")
    void noHeaderGivesNoNames(String text) throws IOException {
        Study study = open(save(text));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(study.sources().get(0).info().channelNames()).isEmpty();
    }

    @Test
    void theNumbersThatPandasPutsOverColumnsAreNoSample() throws IOException {
        assertThat(values(open(save("0,1\n" + BODY)))).isEqualTo(VALUES);
        assertThat(values(open(save(withColumn("0,1\n" + BODY, "", "0", "1", "2", "3", "4")))))
                .isEqualTo(VALUES);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, F\u00e9",
        "UTF-16LE, true, F\u00e9",
        "UTF-16BE, true, F\u00e9",
        "UTF-32LE, true, F\u00e9",
        "UTF-16LE, false, F\u00e9",
        "windows-1252, false, F\u00e9"
    })
    void encodings(String charset, boolean mark, String name) throws IOException {
        String text = (mark ? "\uFEFF" : "") + TABLE.replace("Fz", "F\u00e9").replace("\n", "\r\n");
        Study study = open(Files.write(folder.resolve("a.txt"), text.getBytes(Charset.forName(charset))));
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(study.sources().get(0).info().channelNames()).containsExactly(name, "Cz");
    }

    @Test
    void rowsMayBeChannelsAndTheFileGzipped() throws IOException {
        String text = "time,0,2,4,6,8\nFz,1.5,0.5,-7.25,2.5,-1.5\nCz,-20.25,3.75,1234.5,0.25,8.5\n";
        Path file = Files.write(folder.resolve("a.csv.gz"), Samples.gzip(text.getBytes(UTF_8)));
        Study study = open(DEFAULTS.with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES), file);
        assertThat(values(study)).isEqualTo(VALUES);
        assertThat(study.sources().get(0).info().channelNames()).containsExactly("Fz", "Cz");
        assertThatThrownBy(() -> open(file)).hasMessageContaining("option 'layout=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%.17g", "%.18e", "%.3f", "%.7e", "%s"})
    void numbersAreParsedToTheLastBit(String format) throws IOException {
        String[] cells = new SplittableRandom(1)
                .doubles(500, -1, 1)
                .mapToObj(x -> String.format(Locale.ROOT, format, x * Math.pow(10, 9 * Math.sin(1e3 * x))))
                .toArray(String[]::new);
        assertThat(values(open(save(String.join("\n", cells))))[0])
                .containsExactly(
                        Stream.of(cells).mapToDouble(x -> Double.parseDouble(x)).toArray());
    }

    @Test
    void roundingIsDeclared() throws IOException {
        ViewInfo info = open(save("12.345,1.25e+03,0.12345678901234567\n-0.100,3.10e-01,0.3\n5.000,-2.00e+00,-0.5\n"))
                .sources()
                .get(0)
                .info();
        assertThat(info.step(0)).isCloseTo(1e-3, withinPercentage(1e-9));
        assertThat(info.step(1)).isEqualTo(10);
        assertThat(info.step(2)).isZero();
    }

    @Test
    void singlePrecisionIsSeenThroughAnyNumberOfDigits() throws IOException {
        assertThat(open(save(String.format(Locale.ROOT, "%.12f%n%.12f%n", (double) 0.1f, (double) -0.7f)))
                        .sources()
                        .get(0)
                        .info()
                        .singlePrecision())
                .isTrue();
        assertThat(open(save("100000001\n100000003\n100000002\n"))
                        .sources()
                        .get(0)
                        .info()
                        .singlePrecision())
                .isFalse();
    }

    @Test
    void missingValuesBecomeNanWhereTheyStand() throws IOException {
        double[][] values = values(open(save(TABLE.replace("0.5,3.75", "#N/A,").replace("8.5", "NaN"))));
        assertThat(values[0]).containsExactly(1.5, Double.NaN, -7.25, 2.5, -1.5);
        assertThat(values[1]).containsExactly(-20.25, Double.NaN, 1234.5, 0.25, Double.NaN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,b/1.5,2.5/3.5/0.5,1.5/2.5,0.5 | line 3",
                "a,b/1.5,2.5/3.5,1.5/0.5,1.5/2.5 | line 5",
                "a,b/1.5,oops/3.5,1.5/0.5,1.5/2.5,0.5 | oops",
                "a,b/1.5,2.5/3.5,1.5/a,b/0.5,1.5/2.5,0.5 | between rows",
                "a,b/1,5,2,5/3,5,1,5/0,5,1,5/2,5,0,5 | decimal commas",
                "a;b/1,234;987/12;5,678/3;7 | thousands",
                "a;b/1,5;2,5/3.5;1,5/0,5;1,5 | decimal comma",
                "a,b/1.5,2.5/3.5,1.5/0.5,\"1.5/2.5,0.5 | never closed",
                "Fz/Cz/Pz | option 'channel-names'",
                "// | empty"
            })
    void whatIsWrongOrAmbiguousIsNamed(String lines, String cause) throws IOException {
        Path file = save(lines.replace('/', '\n'));
        assertThatThrownBy(() -> open(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("table.csv", cause);
    }
}
