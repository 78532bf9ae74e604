package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are longer than the head by which their dialect is judged, and many of them. */
class LargeTablesTest {
    private static final int ROWS = 450;
    private static final int COLUMNS = 12;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r", "\n\n", "\n# a remark\n"})
    void everyRowIsReadOnceAndEveryDigitCounts(String lineBreak) throws IOException {
        double[][] rows = rows(1);
        Path file = save("table.csv", lines(rows), lineBreak);
        try (Study study = Study.open(List.of(file), DEFAULTS)) {
            double[][] read = values(study.sources().get(0));
            for (int c = 0; c < COLUMNS; c++) {
                int column = c;
                assertThat(read[c])
                        .containsExactly(
                                Arrays.stream(rows).mapToDouble(r -> r[column]).toArray());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {150, 199, 200, 201, 400})
    void aFaultIsNamedByItsLine(int line) throws IOException {
        List<String> lines = lines(rows(1));
        lines.set(line - 1, lines.get(line - 1).replaceFirst(",[^,]*", ",oops"));
        Path file = save("table.csv", lines, "\r\n");
        assertThatThrownBy(() -> Study.open(List.of(file), DEFAULTS))
                .hasMessageContainingAll("line " + line + ":", "oops");
    }

    @Test
    void threadsChangeNeitherValuesNorNotesNorWhichFaultIsNamed() throws IOException {
        for (int i = 0; i < 6; i++) {
            List<String> lines = lines(rows(i));
            lines.add(i % 2 == 0 ? "End of report" : "");
            save("subject" + i + ".csv", lines, "\n");
        }
        Files.writeString(folder.resolve("notes.txt"), "Six people\nwere scanned on three days\nin May\n");
        try (Study serial = Study.open(List.of(folder), DEFAULTS);
                Study parallel = Study.open(List.of(folder), DEFAULTS.withThreads(4))) {
            assertThat(parallel.sources()).hasSize(6);
            assertThat(parallel.notes()).isEqualTo(serial.notes()).anyMatch(note -> note.contains("subject4.csv"));
            for (int i = 0; i < 6; i++) {
                assertThat(values(parallel.sources().get(i))[3][7]).isEqualTo(rows(i)[7][3]);
            }
        }
        for (int i = 2; i < 6; i++) {
            List<String> lines = lines(rows(i));
            lines.set(i == 2 ? 440 : 30, "1,2");
            save("subject" + i + ".csv", lines, "\n");
        }
        assertThatThrownBy(() -> Study.open(List.of(folder), DEFAULTS.withThreads(4)))
                .hasMessageContaining("subject2.csv, line 441");
    }

    @Test
    void anAtlasesNumbersAreAHeaderAlsoAboveRowsOfZeros() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>();
        for (int r = 0; r <= ROWS; r++) {
            int row = r;
            lines.add(IntStream.range(0, 400)
                    .mapToObj(c -> row == 0 ? "" + (1001 + 2 * c) : row <= 12 ? "0" : "" + random.nextGaussian())
                    .collect(Collectors.joining(",")));
        }
        try (Study study = Study.open(List.of(save("parcels.csv", lines, "\n")), DEFAULTS)) {
            assertThat(values(study.sources().get(0))[0]).hasSize(ROWS).startsWith(0.0);
        }
    }

    private static double[][] rows(long seed) {
        Random random = new Random(seed);
        double[][] rows = new double[ROWS][COLUMNS];
        for (double[] row : rows) {
            Arrays.setAll(row, c -> random.nextGaussian() * Math.pow(10, 3 * c - 18));
        }
        return rows;
    }

    /** Writes as NumPy does, with 19 digits. */
    private static List<String> lines(double[][] rows) {
        List<String> lines = new ArrayList<>();
        lines.add(IntStream.range(0, COLUMNS).mapToObj(c -> "roi" + c).collect(Collectors.joining(",")));
        for (double[] row : rows) {
            lines.add(Arrays.stream(row)
                    .mapToObj(value -> String.format(Locale.ROOT, "%.18e", value))
                    .collect(Collectors.joining(",")));
        }
        return lines;
    }

    private Path save(String name, List<String> lines, String lineBreak) throws IOException {
        return Files.writeString(folder.resolve(name), String.join(lineBreak, lines) + "\n");
    }
}
