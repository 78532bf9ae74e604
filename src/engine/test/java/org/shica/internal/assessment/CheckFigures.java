package org.shica.internal.assessment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shica.ComponentQuality.Verdict;
import org.shica.Shica;

/** Prints the manual's figures, on seeds that no test uses. It is slow, so it runs only when named with -Dtest. */
class CheckFigures {
    @ParameterizedTest
    @EnumSource(NullStudies.class)
    void studiesThatShareNothing(NullStudies kind) {
        for (String method : List.of("ml", "pooled", "mcca")) {
            Shica checked = Shica.method(method).checkComponents(true).components(3);
            report(
                    kind + " " + method,
                    kind,
                    arrays -> CheckTest.verdicts(CheckTest.fit(checked, arrays)).contains(Verdict.SOUND));
        }
        report(
                kind + " auto",
                kind,
                arrays -> catchThrowable(() -> CheckTest.fit(Shica.j().autoComponents(), arrays)) == null);
    }

    private static void report(String name, NullStudies kind, Predicate<double[][][]> fooled) {
        long count = LongStream.range(10_000, 10_200)
                .filter(seed -> fooled.test(kind.draw(8, 6, 300, seed)))
                .count();
        System.out.printf("%s: %d of 200%n", name, count);
        assertThat(count).isLessThanOrEqualTo(14);
    }
}
