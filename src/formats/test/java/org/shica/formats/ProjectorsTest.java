package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.formats.TimeFiles.expected;
import static org.shica.formats.TimeFiles.file;
import static org.shica.formats.TimeFiles.options;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.SharedModel;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.space.Projector;
import org.shica.testing.Prerequisites;

/** A FIF file's idle projectors, against what MNE makes of them. */
class ProjectorsTest {
    private static final Path FILE = file("projected_raw.fif");

    @ParameterizedTest
    @CsvSource({"pick, eeg, projected", "drop, O2, projected-part", "projectors, ignore, unprojected"})
    void valuesAreThoseOfMne(String option, String value, String name) {
        double[][] values = values(open(options(option, value), FILE));
        double[][] known = expected(name);
        assertThat(values).hasSameDimensionsAs(known);
        for (int c = 0; c < known.length; c++) {
            // The samples have a standard deviation of 1e-5.
            assertThat(values[c]).containsExactly(known[c], within(1e-11));
        }
    }

    @Test
    void anyBlockHasTheSameBits() {
        ViewSource view = open(FILE).sources().get(0);
        double[][] whole = values(view);
        try (ViewReader reader = view.open()) {
            assertThat(Reading.block(reader, 2, 2, 500, 90)[1]).isEqualTo(Arrays.copyOfRange(whole[3], 500, 590));
            assertThat(Reading.block(reader, 0, 5, 7, 580)[1]).isEqualTo(Arrays.copyOfRange(whole[1], 7, 587));
        }
    }

    @Test
    void theDescriptionKeepsThemOverTheViewsChannels() {
        assertThat(open(FILE).descriptions().get(0).projectors())
                .extracting(
                        Projector::kind,
                        Projector::active,
                        projector -> projector.vectors()[0].length)
                .containsExactly(tuple(1, true, 5), tuple(10, true, 5));
        assertThat(open(options("projectors", "ignore"), FILE)
                        .descriptions()
                        .get(0)
                        .projectors())
                .extracting(Projector::active)
                .containsExactly(false, false);
    }

    @Test
    void channelsOfWhichNothingIsLeftAreRefused() {
        assertThatThrownBy(() -> open(options("pick", "Fz"), FILE))
                .hasMessageContainingAll("projected_raw.fif", "option 'projectors=ignore'");
    }

    @Test
    void aModelSavedWithoutThemGoesOnWithoutThem() {
        SharedModel released =
                ModelFile.load(Prerequisites.root().resolve("src/formats/test/resources/version-2/cleaned"));
        assertThat(DEFAULTS.asInFitOf(released).projectors()).isEqualTo(Projectors.IGNORE);
        assertThat(options("projectors", "apply").asInFitOf(released).projectors())
                .isEqualTo(Projectors.APPLY);
    }
}
