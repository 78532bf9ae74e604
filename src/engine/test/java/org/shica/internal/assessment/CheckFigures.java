package org.shica.internal.assessment;

import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ComponentQuality;
import org.shica.Shica;
import org.shica.testing.Rates;

/** How often studies that share nothing seem to. It runs only when named, as .ci/alarms does. */
class CheckFigures {
    private static final int STUDIES = 200;
    private static final double LEVEL = 0.05;

    @ParameterizedTest
    @ValueSource(strings = {"auto", "ml", "pooled"})
    void theVerdict(String method) {
        Shica checked = Shica.method(method).checkComponents(true).components(3);
        assertSeldomFooled(
                method,
                study -> Recordings.fit(checked, study).diagnostics().componentQuality().stream()
                        .anyMatch(ComponentQuality::shared));
    }

    @Test
    void theCountOfComponents() {
        assertSeldomFooled("components=auto", study -> ComponentCountTest.count(study) > 0);
    }

    /** Each kind alone shows a gross fault, and their sum a slight one. */
    private static void assertSeldomFooled(String name, Predicate<double[][][]> fooled) {
        long total = 0;
        for (NullStudies kind : NullStudies.values()) {
            total += Rates.assertRare(
                    name + " fooled by " + kind,
                    STUDIES,
                    LEVEL,
                    seeds -> seeds.filter(seed -> fooled.test(kind.draw(8, 6, 300, seed)))
                            .count());
        }
        Rates.assertAtMost(name + " fooled in all", total, NullStudies.values().length * Rates.studies(STUDIES), LEVEL);
    }
}
