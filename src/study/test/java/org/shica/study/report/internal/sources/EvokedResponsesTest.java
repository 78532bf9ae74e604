package org.shica.study.report.internal.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline;
import org.shica.Timeline.Segment;

class EvokedResponsesTest {
    private static final double GAP = Double.NaN;

    @Test
    void averagesEachSubjectsEpochsFirstAndPairsTheConditions() {
        Timeline timeline =
                timeline(new Segment(0, 2, -0.1, "a"), new Segment(0, 1, 0, "b"), new Segment(0, 2, -0.1, "a"));
        EvokedResponses responses =
                new EvokedResponses(Epochs.of(timeline, Set.of()).orElseThrow(), 1);
        responses.accept(0, 0, 1, new double[] {1});
        responses.accept(0, 1, 4, new double[] {2, 1, 3, 6});
        responses.accept(1, 0, 5, new double[] {GAP, GAP, 7, 4, 10});

        assertThat(responses.response(0, 0).mean()).containsExactly(3, 7);
        assertThat(responses.response(0, 0).shifted(1)).containsExactly(4, 10);
        assertThat(responses.response(0, 1).mean()).containsExactly(GAP, 4);
        assertThat(responses.difference(0, 1).mean()).containsExactly(GAP, 3);
        assertThat(responses.difference(0, 1).shifted(1)).containsExactly(GAP, 3);
    }

    @Test
    void runsAreNoEpochs() {
        assertThat(Epochs.of(
                        timeline(new Segment(0, 300, 0, ""), new Segment(1, 300, 8, "")), Set.of(TestedOn.SUBJECTS)))
                .isEmpty();
        assertThat(Epochs.of(timeline(new Segment(0, 60_000, -2, "")), Set.of(TestedOn.SUBJECTS)))
                .isEmpty();
    }

    @Test
    void theRunsOfAFilmWithALeadInAreNotAveraged() {
        Timeline twoRuns = timeline(new Segment(0, 300, -2, ""), new Segment(1, 300, -2, ""));
        assertThat(Epochs.of(twoRuns, Set.of(TestedOn.TIME))).isEmpty();
        assertThat(Epochs.of(twoRuns, Set.of(TestedOn.TIME, TestedOn.SUBJECTS))).isPresent();
        assertThat(Epochs.of(twoRuns, Set.of())).isPresent();
    }

    private static Timeline timeline(Segment... segments) {
        return new Timeline(10, List.of(segments), List.of(), List.of());
    }
}
