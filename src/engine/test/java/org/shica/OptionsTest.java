package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.internal.plan.Settings;
import org.shica.testing.Prerequisites;

class OptionsTest {
    @Test
    void theDefaultsAreThoseOfTheFirstRelease() {
        assertThat(Shica.ml().options())
                .containsEntry("components", "default")
                .containsEntry("shrinkage", "0")
                .containsEntry("tolerance", "default")
                .containsEntry("eigensolver", "auto")
                .containsEntry("allow-missing", "false");
    }

    @Test
    void everyOptionTakesItsOwnDefault() {
        for (Option<?> option : Shica.declaredOptions()) {
            assertThat(Shica.auto().option(option.name(), option.defaultText()).options())
                    .isEqualTo(Shica.auto().options());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "restarts, 2147483647",
        "restarts, default",
        "restarts, auto",
        "shrinkage, NaN",
        "solver, newton",
        "method, ica"
    })
    void aWrongValueIsRefusedWithoutNamingAFlag(String name, String value) {
        assertThatThrownBy(() -> Shica.ml().option(name, value))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'" + name + "'", "Give")
                .hasMessageNotContaining("--");
    }

    @Test
    void theIdentityOfSettingsIsTheirValuesAndNotTheirSpelling() {
        Settings written = Settings.DEFAULTS
                .with("tolerance", "0.001")
                .with("solver", "EM")
                .with("seed", "00");
        Settings typed = Settings.DEFAULTS.with(Settings.SOLVER, Solver.EM).with(Settings.TOLERANCE, 1e-3);

        assertThat(written.identity())
                .isEqualTo(typed.identity())
                .isNotEqualTo(typed.with(Settings.SEED, 1L).identity());
    }

    @Test
    void aCommandLineSpellsMentionsAsFlags() {
        assertThat(Option.asFlags("Option 'components=auto' found $1. Pass option 'skip-bad-views', not 'a'."))
                .isEqualTo("--components auto found $1. Pass --skip-bad-views, not 'a'.");
    }

    @Test
    void noMessageOfTheEngineNamesAFlag() throws IOException {
        try (Stream<Path> files = Files.walk(Prerequisites.root().resolve("src/engine/main"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readAllLines(file))
                        .as("%s", file)
                        .noneMatch(line -> line.matches(".*\"[^\"]*--(?!add-modules)[a-z].*"));
            }
        }
    }
}
