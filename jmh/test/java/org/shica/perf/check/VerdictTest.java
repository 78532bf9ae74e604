package org.shica.perf.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.perf.check.Figure.Kind;
import org.shica.perf.check.Row.Status;
import org.shica.perf.result.Machine;

class VerdictTest {
    private static final Machine HOME = machine("Zen 3", 17, 256);
    private static final Snapshot STORED = new Snapshot(
            HOME,
            List.of(
                    Figure.of("vector", Kind.SLOW_PATH, 0),
                    Figure.of("passes", Kind.PASSES, 50),
                    Figure.of("heap", Kind.BYTES, 100_000),
                    new Figure("pass", Kind.TIME, List.of(1.9, 2.0, 2.6)),
                    Figure.of("fit", Kind.TIME, 10)));

    /** Gives prepared figures, and throws if it is timed more often than the test expects. */
    private record Scripted(Machine machine, List<Figure> counts, Deque<List<Figure>> runs) implements Build {
        Scripted(Machine machine, List<Figure> counts, List<List<Figure>> runs) {
            this(machine, counts, new ArrayDeque<>(runs));
        }

        @Override
        public List<Figure> times(boolean second) {
            return runs.removeFirst();
        }
    }

    @Test
    void passesWithinEverySlackAfterOneTimedRun() throws Exception {
        Verdict verdict = check(HOME, counts(0, 60, 120_000), List.of(times(2.5, 12.5)));
        assertThat(verdict.failed()).isFalse();
        assertThat(verdict.rows()).hasSize(5).allMatch(row -> row.status() == Status.OK);
        assertThat(verdict.toString()).contains("+25%", "Passed: 0 of 5").doesNotContain("NOTE");
    }

    @ParameterizedTest
    @CsvSource({"vector, 1, 50, 100000", "passes, 0, 60.5, 100000", "heap, 0, 50, 123000"})
    void failsOnACountWithoutTiming(String culprit, double slow, double passes, double heap) throws Exception {
        Verdict verdict = check(HOME, counts(slow, passes, heap), List.of());
        assertThat(verdict.failed()).isTrue();
        assertThat(verdict.rows())
                .filteredOn(Row::regressed)
                .extracting(Row::name)
                .containsExactly(culprit);
        assertThat(verdict.toString()).contains("REGRESSED", "FAILED: 1 of 3", "not measured");
    }

    @Test
    void failsOnATimeThatASecondRunConfirms() throws Exception {
        assertThat(check(HOME, steady(), List.of(times(2.6, 10), times(2.55, 10)))
                        .failed())
                .isTrue();
    }

    @Test
    void forgivesTimesThatAreEachSlowInOneRunOnly() throws Exception {
        Verdict verdict = check(HOME, steady(), List.of(times(9, 10), times(2, 90)));
        assertThat(verdict.failed()).isFalse();
        assertThat(verdict.rows()).extracting(Row::status).endsWith(Status.UNCONFIRMED, Status.OK);
    }

    @Test
    void forgivesSlowForksBesideAFastOne() throws Exception {
        List<Figure> forks = List.of(new Figure("pass", Kind.TIME, List.of(7.0, 2.1, 5.0)));
        assertThat(check(HOME, steady(), List.of(forks)).failed()).isFalse();
    }

    @Test
    void measuresTheBaselineAgainForTheSecondRun() throws Exception {
        Deque<Snapshot> revision = new ArrayDeque<>(List.of(STORED, new Snapshot(HOME, times(3, 10))));
        Build build = new Scripted(HOME, steady(), List.of(times(3, 10), times(3, 10)));
        assertThat(Verdict.of(build, revision::removeFirst).failed()).isFalse();
        assertThat(revision).isEmpty();
    }

    @Test
    void comparesTimesRoughlyOnAnotherProcessorAndSaysSo() throws Exception {
        Verdict verdict = check(machine("Zen 2", 17, 256), steady(), List.of(times(6, 30)));
        assertThat(verdict.failed()).isFalse();
        assertThat(verdict.toString()).contains("NOTE", "Zen 2", "Zen 3", "--against", "ok (roughly", "0 of 5");
        assertThat(check(machine("Zen 2", 17, 256), steady(), List.of(times(6.1, 10), times(6.1, 10)))
                        .failed())
                .isTrue();
        assertThat(check(machine("Zen 2", 17, 256), counts(0, 50, 1e6), List.of())
                        .failed())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"17, 512", "25, 256"})
    void comparesOnlyBackEndAndPassesUnderAnotherCompiler(int java, int bits) throws Exception {
        Machine other = machine("Zen 3", java, bits);
        assertThat(check(other, counts(0, 50, 1e9), List.of()).failed()).isFalse();
        assertThat(check(other, counts(0, 100, 1e5), List.of()).failed()).isTrue();
        assertThat(check(other, counts(1, 50, 1e5), List.of()).failed()).isTrue();
    }

    @Test
    void takesNoUnknownProcessorForAnother() {
        Machine unknown = machine(Machine.UNKNOWN, 17, 256);
        assertThat(unknown.runsLike(unknown)).isFalse();
    }

    @Test
    void showsAFigureThatTheBaselineLacks() throws Exception {
        Verdict verdict = check(HOME, List.of(Figure.of("novel", Kind.PASSES, 9)), List.of(times(2, 10)));
        assertThat(verdict.failed()).isFalse();
        assertThat(verdict.toString()).containsPattern("novel.*not in the baseline");
    }

    private static Verdict check(Machine machine, List<Figure> counts, List<List<Figure>> runs) throws Exception {
        return Verdict.of(new Scripted(machine, counts, runs), () -> STORED);
    }

    private static List<Figure> steady() {
        return counts(0, 50, 100_000);
    }

    private static List<Figure> counts(double slow, double passes, double heap) {
        return List.of(
                Figure.of("vector", Kind.SLOW_PATH, slow),
                Figure.of("passes", Kind.PASSES, passes),
                Figure.of("heap", Kind.BYTES, heap));
    }

    private static List<Figure> times(double pass, double fit) {
        return List.of(Figure.of("pass", Kind.TIME, pass), Figure.of("fit", Kind.TIME, fit));
    }

    private static Machine machine(String processor, int java, int bits) {
        return new Machine(processor, 2, 16, "Linux amd64", java, "OpenBLAS", bits);
    }
}
