package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.formats.TimeFiles.file;
import static org.shica.formats.TimeFiles.options;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.formats.space.Projector;

/** Maps as evoked FIF files, read back. Python's tests give them to MNE. */
class FifMapsTest {
    @ParameterizedTest
    @CsvSource({
        "projected_raw.fif, drop, O2",
        "projected_raw.fif, projectors, ignore",
        "split_raw.fif, projectors, apply",
        "whole-epo.fif, projectors, apply",
        "packed-ave.fif, projectors, apply"
    })
    void theyHaveTheViewsChannelsAndProjectors(String name, String option, String value, @TempDir Path folder) {
        ViewDescription view =
                open(options(option, value), file(name)).descriptions().get(0);
        double[][] maps = maps(view);
        Path written = MapFile.writeEvoked(folder.resolve("maps"), view, maps).orElseThrow();

        Study study = open(options("projectors", "ignore"), written);
        ViewDescription read = study.descriptions().get(0);
        assertThat(read.space()).usingRecursiveComparison().isEqualTo(view.space());
        assertThat(read.projectors()).usingRecursiveComparison().isEqualTo(view.projectors());
        assertThat(read.projectors()).extracting(Projector::active).doesNotContain(value.equals("ignore"));
        double[][] values = values(study);
        for (int c = 0; c < maps.length; c++) {
            assertThat(values[c]).hasSize(2);
            assertThat(values[c][0]).isCloseTo(maps[c][0], withinPercentage(1e-4));
            assertThat(values[c][1]).isCloseTo(maps[c][1], withinPercentage(1e-4));
        }
    }

    @Test
    void aChannelThatIsZeroInEveryMapIsBad(@TempDir Path folder) {
        ViewDescription view = open(file("projected_raw.fif")).descriptions().get(0);
        double[][] maps = maps(view);
        maps[0] = new double[2];
        Path written = MapFile.writeEvoked(folder.resolve("maps"), view, maps).orElseThrow();
        assertThat(open(written).descriptions().get(0).space().names())
                .isEqualTo(view.space().names().subList(1, maps.length));
    }

    @Test
    void otherFormatsGetNone(@TempDir Path folder) throws IOException {
        Path table = Files.writeString(folder.resolve("table.csv"), "Fz,Cz\n1,2\n3,5\n4,4\n");
        ViewDescription view = open(table).descriptions().get(0);
        assertThat(MapFile.writeEvoked(folder.resolve("maps"), view, maps(view)))
                .isEmpty();
    }

    private static double[][] maps(ViewDescription view) {
        return IntStream.rangeClosed(1, view.space().count())
                .mapToObj(c -> new double[] {1e-6 * c, -1e-6 / c})
                .toArray(double[][]::new);
    }
}
