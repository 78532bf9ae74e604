package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.simulation.Simulation;

class ViewMatchingTest {
    private static final Views STUDY =
            Views.copyOf(Simulation.gaussian(5, 2, 200, 1).arrays());

    /** Names view i with the number i + 9, so that a shell would sort the names otherwise. */
    private static Views named(String pattern, int... views) {
        Views chosen = STUDY.select(views);
        return chosen.describedBy(Arrays.stream(views)
                .mapToObj(i -> STUDY.source(i).info().withName(pattern.replace("#", Integer.toString(i + 9))))
                .toList());
    }

    private static SharedModel fit(String pattern) {
        return Shica.j().fit(named(pattern, 0, 1, 2, 3));
    }

    @ParameterizedTest
    @CsvSource({
        "s#.npy, s#.npy",
        "train/s#.npy, s#.csv",
        "sub-#_task-a_bold.nii, sub-0#_task-b_run-2_bold.nii.gz",
        "train.npz[p#], test.npz[p#]",
        "p#_run9_train.npy, test_p#.npy",
        "a/#/x.npy, b/#/x.npy"
    })
    void namesDecideWhateverTheOrder(String training, String test) {
        SharedModel model = fit(training);
        Views unnamed = named("view #", 0, 1, 2, 3);
        Views shuffled = named(test, 1, 2, 3, 0);
        assertThat(model.transform(shuffled)).isDeepEqualTo(model.transform(unnamed));
        assertThat(model.transform(shuffled, 0, 2)).isDeepEqualTo(model.transform(unnamed, 0, 2));
        assertThat(model.predict(shuffled, 1)).isDeepEqualTo(model.predict(unnamed, 1));
    }

    @Test
    void someSubjectsAreEnoughAndAStrangerIsRefused() {
        SharedModel model = fit("sub-#.npy");
        assertThat(model.predict(named("sub-#.npy", 3, 1, 0), 1))
                .isDeepEqualTo(model.predict(named("view #", 0, 3), 1, 0, 3));
        assertThatThrownBy(() -> model.transform(named("sub-#.npy", 0, 1, 2, 4)))
                .hasMessageContaining("sub-13");
        assertThatThrownBy(() -> model.predict(named("sub-7#.npy", 0, 1, 2, 3), 0))
                .hasMessageContaining("sub-79");
        assertThatThrownBy(() -> model.transform(named("sub-#.npy", 0, 1), 0, 2))
                .hasMessageContaining("sub-11");
        assertThat(model.transform(named("sub-#.npy", 0, 4), 0, 2))
                .isDeepEqualTo(model.transform(named("view #", 0, 4), 0, 2));
    }

    @ParameterizedTest
    @CsvSource({"movie_s#.npy, recall_s#.npy", "movie_#_run-9.npy, Recall_0#_run-11.csv", "P#-a.edf, p#_b_run12.edf"})
    void aLoneRecordingIsKnownByItsLabel(String training, String test) {
        SharedModel model = fit(training);
        assertThat(model.transform(named(test, 1))).isDeepEqualTo(model.transform(named("view #", 1), 1));
        assertThat(model.transform(named(test, 3, 0))).isDeepEqualTo(model.transform(named("view #", 0, 3), 0, 3));
    }

    @ParameterizedTest
    @CsvSource({
        "movie_s#.npy, recall_s9_s#.npy",
        "movie_s#.npy, recall_s#0.npy",
        "movie_s#.npy, recall_s77_run#.npy",
        "movie_#.npy, recall_77_#.npy",
        "movie_#.npy, recall_run-#.npy"
    })
    void aLabelThatLeavesDoubtIsNotGuessedAt(String training, String test) {
        SharedModel model = fit(training);
        assertThatThrownBy(() -> model.transform(named(test, 1))).hasMessageContaining("option 'views'");
    }

    @Test
    void arraysGoByTheirPositions() {
        SharedModel model = Shica.j().fit(named("view #", 3, 2, 1, 0));
        Views renumbered = STUDY.select(3, 2, 1, 0)
                .describedBy(IntStream.range(0, 4)
                        .mapToObj(i -> STUDY.source(i).info().withName("view " + (i + 9)))
                        .toList());
        assertThat(model.transform(renumbered)).isDeepEqualTo(model.transform(named("view #", 3, 2, 1, 0)));
    }
}
