package org.shica.formats;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.formats.TimeFiles.counts;
import static org.shica.formats.TimeFiles.expected;
import static org.shica.formats.TimeFiles.file;
import static org.shica.formats.TimeFiles.options;
import static org.shica.formats.TimeFiles.range;
import static org.shica.formats.TimeFiles.timeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;
import org.shica.ViewReader;
import org.shica.ViewSource;

/** How views are put side by side in time. */
class TimeAlignmentTest {
    @TempDir
    Path folder;

    @Test
    void epochsThatDifferAreRefused() {
        assertThatThrownBy(() -> open(file("whole-epo.fif"), file("sorted-epo.fif")))
                .hasMessageContainingAll("epoch 0 is \"house\"", "\"face/left\"", "option 'epochs=match'");
        assertThatThrownBy(() ->
                        open(options("condition", "house"), file("lost-first-epo.fif"), file("lost-fourth-epo.fif")))
                .hasMessageContaining("dropped different trials");
        assertThat(trials(open(options("epochs", "as-stored"), file("whole-epo.fif"), file("sorted-epo.fif")), 1))
                .containsExactly(0, 1, 2, 3, 4, 5);
    }

    @Test
    void matchedEpochsFollowTheirCodes() {
        Study study = open(options("epochs", "match"), file("whole-epo.fif"), file("sorted-epo.fif"));
        assertThat(trials(study, 0)).containsExactly(1, 4, 2, 5, 0, 3);
        assertThat(trials(study, 1)).containsExactly(0, 1, 2, 3, 4, 5);
        assertThat(timeline(study, 0)).isEqualTo(timeline(study, 1));
    }

    @Test
    void aDroppedTrialIsMissingInItsOwnPlace() {
        Study study = open(options("epochs", "match"), file("lost-first-epo.fif"), file("lost-fourth-epo.fif"));
        assertThat(trials(study, 0)).containsExactly(1, 4, 2, 5, NaN, 3);
        assertThat(trials(study, 1)).containsExactly(1, 4, 2, 5, 0, NaN);
        assertThat(timeline(study, 0).missing()).containsExactly(new Span(40, 50));
        assertThat(study.warnings()).isEmpty();
        assertThat(open(options("epochs", "match"), file("lost-first-epo.fif"), file("sorted-epo.fif"))
                        .warnings()
                        .toString())
                .contains("does not say which");
    }

    @Test
    void conditionsAreChosenAveragedAndMadeRuns() {
        Path whole = file("whole-epo.fif");
        assertThat(trials(open(options("epochs", "average"), whole), 0)).containsExactly(2.5, 3.5, 1.5);
        Study tags = open(options("epochs", "average", "condition", "house,face"), whole);
        assertThat(trials(tags, 0)).containsExactly(1.5, 3);
        assertThat(timeline(tags, 0).segments())
                .containsExactly(new Segment(0, 10, -0.02, "house"), new Segment(1, 10, -0.02, "face"));
        Study all = open(options("condition", "all"), whole);
        assertThat(trials(all, 0)).containsExactly(1, 4, 2, 5, 0, 3);
        assertThat(timeline(all, 0).runs()).containsExactly(20L, 20L, 20L);
        assertThat(trials(open(options("condition", "5"), whole), 0)).containsExactly(0, 3);
        assertThatThrownBy(() -> open(options("condition", "car"), whole))
                .hasMessageContainingAll("\"car\"", "face/left");
        assertThatThrownBy(() -> open(options("condition", "face,left"), whole)).hasMessageContaining("twice");
    }

    @Test
    void averagesArePairedByNameAndTime() {
        Path[] files = {file("face-house-ave.fif"), file("house-face-ave.fif")};
        Study study = open(options("condition", "all"), files);
        assertThat(timeline(study, 0).segments())
                .containsExactly(new Segment(0, 8, 0, "face"), new Segment(1, 8, 0, "house"));
        assertThat(counts(study, 1)).isEqualTo(counts(study, 0)).startsWith(3).endsWith(1.5);
        assertThat(study.notes().toString()).contains("8 samples", "0 to 0.08 s");
        assertThatThrownBy(() -> open(files)).hasMessageContainingAll("\"face\"", "\"house\"", "option 'condition'");
        assertThat(timeline(open(options("condition", "house", "window", "0.02,0.05"), files), 1)
                        .segments())
                .containsExactly(new Segment(0, 3, 0.02, "house"));
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 40, 250})
    void resamplingIsMnesPolyphaseMethod(int rate) {
        Study study = open(options("resample", "" + rate, "keep-bad-spans", "true"), file("film_raw.fif"));
        double[] noise = values(study)[1];
        double[] known = expected("resampled-" + rate)[1];
        assertThat(noise).hasSize(4 * rate);
        assertThat(timeline(study, 0).samplingRate()).isEqualTo(rate);
        // The noise has a standard deviation of 1e-5.
        assertThat(noise).containsExactly(known, within(3e-8));
    }

    @Test
    void resamplingKeepsTimeAndGapsInAnyBlock() {
        Study study = open(options("resample", "40", "align", "film: start", "window", "-0.5,2"), file("film_raw.fif"));
        double[] counts = counts(study, 0);
        Timeline timeline = timeline(study, 0);
        assertThat(timeline.missing()).containsExactly(new Span(60, 80));
        assertThat(IntStream.range(0, counts.length).filter(t -> Double.isNaN(counts[t])))
                .hasSize(20)
                .startsWith(60);
        assertThat(Arrays.copyOf(counts, 50))
                .containsExactly(
                        IntStream.range(0, 50).mapToDouble(t -> 50 + 2.5 * t).toArray(), within(0.05));
        assertThat(timeline.events().get(0).onset()).isCloseTo(20, within(1e-3));

        ViewSource view = study.sources().get(0);
        double[] whole = values(view)[1];
        SplittableRandom random = new SplittableRandom(1);
        try (ViewReader reader = view.open()) {
            for (int trial = 0; trial < 50; trial++) {
                int from = random.nextInt(100);
                int to = random.nextInt(from, 100) + 1;
                assertThat(Reading.block(reader, 1, 1, from, to - from)[0])
                        .isEqualTo(Arrays.copyOfRange(whole, from, to));
            }
        }
    }

    @Test
    void aWindowBeyondTheRecordingIsRefusedOrMissing() {
        ReadOptions beyond = options("align", "7", "window", "2,3");
        assertThatThrownBy(() -> open(beyond, file("film_raw.fif")))
                .hasMessageContainingAll("film_raw.fif", "-1.5 to 2.5 s", "2 to 3 s");
        Study padded = open(beyond.withMissingRuns(true), file("film_raw.fif"));
        assertThat(counts(padded, 0)).startsWith(range(350, 400)).endsWith(NaN).hasSize(100);
        assertThat(timeline(padded, 0).missing()).containsExactly(new Span(50, 100));
    }

    @Test
    void tablesLineUpByTheirTimes() throws IOException {
        Path whole = table("whole", IntStream.range(0, 30));
        Study lost = open(whole, table("lost", IntStream.range(1, 30).filter(t -> t != 5)));
        assertThat(values(lost.sources().get(1))[0])
                .startsWith(NaN, 1, 4, 9, 16, NaN, 36)
                .hasSize(30);

        Path late = table("late", IntStream.range(3, 33));
        Study cut = open(whole, late);
        assertThat(values(cut.sources().get(0))[0])
                .isEqualTo(values(cut.sources().get(1))[0])
                .hasSize(27);
        assertThat(cut.warnings().toString()).contains("6 to 60 s", "option 'align=first-sample'");
        assertThat(values(open(options("align", "first-sample"), whole, late)
                        .sources()
                        .get(1))[0])
                .startsWith(9)
                .hasSize(30);
        assertThat(timeline(open(whole, table("later", IntStream.range(500, 530))), 1)
                        .segments())
                .containsExactly(new Segment(0, 30, 0, ""));
    }

    @Test
    void outsideEegAnEventCalledBadIsAStimulus() throws IOException {
        Path bold = table("sub-1_task-film_timeseries", IntStream.range(0, 30));
        Files.writeString(folder.resolve("sub-1_task-film_events.tsv"), "onset\tduration\ttrial_type\n10\t8\tbad\n");
        assertThat(timeline(open(bold), 0).missing()).isEmpty();
        assertThat(values(open(options("align", "bad"), bold))[0])
                .startsWith(25, 36)
                .hasSize(25);
    }

    @Test
    void aRateCanBeGiven() throws IOException {
        Path bare = Files.writeString(folder.resolve("bare.csv"), "0\n1\n4\n9\n16\n25\n");
        assertThatThrownBy(() -> open(options("window", "2,8"), bare))
                .hasMessageContainingAll("bare.csv", "option 'tr'");
        assertThat(values(open(options("window", "2,8", "tr", "2"), bare))[0]).containsExactly(1, 4, 9);
        assertThat(open(options("sampling-rate", "50"), file("film.edf"))
                        .warnings()
                        .toString())
                .contains("100 Hz", "50 Hz");
    }

    /** Returns each epoch's value. */
    private static double[] trials(Study study, int view) {
        double[] counts = counts(study, view);
        return IntStream.range(0, counts.length / 10)
                .mapToDouble(e -> counts[10 * e])
                .toArray();
    }

    /** Row t is at 2t seconds, and holds t squared. */
    private Path table(String name, IntStream rows) throws IOException {
        return Files.writeString(
                folder.resolve(name + ".csv"),
                rows.mapToObj(t -> 2 * t + "," + t * t + "\n").collect(Collectors.joining("", "time,Fz\n", "")));
    }
}
