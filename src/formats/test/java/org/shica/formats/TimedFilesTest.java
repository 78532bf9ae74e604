package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.formats.TimeFiles.counts;
import static org.shica.formats.TimeFiles.expected;
import static org.shica.formats.TimeFiles.file;
import static org.shica.formats.TimeFiles.options;
import static org.shica.formats.TimeFiles.range;
import static org.shica.formats.TimeFiles.timeline;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline.Event;
import org.shica.Timeline.Segment;
import org.shica.Timeline.Span;

/** What each format says about time, against what MNE reads from it. */
class TimedFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "film_raw.fif",
                "film.edf",
                "film.bdf",
                "film.vhdr",
                "film.set",
                "split_raw.fif",
                "packed-ave.fif"
            })
    void valuesAndBadSpansAreThoseOfMne(String name) {
        double[][] values = values(open(file(name)));
        double[][] known = expected(name);
        assertThat(values).hasSameDimensionsAs(known);
        for (int c = 0; c < known.length; c++) {
            assertThat(values[c]).containsExactly(known[c], within(1e-11));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"film_raw.fif", "film.edf", "film.bdf", "film.vhdr", "film.set"})
    void annotationsAndTriggersAlign(String name) {
        Study early = open(options("align", "film: start", "window", "-0.2,1.2"), file(name));
        assertThat(Arrays.copyOf(counts(early, 0), 120)).isEqualTo(range(80, 200));
        assertThat(timeline(early, 0).segments()).containsExactly(new Segment(0, 140, -0.2, ""));
        assertThat(timeline(early, 0).missing()).containsExactly(new Span(120, 140));
        assertThat(timeline(early, 0).events().get(0).onset()).isCloseTo(20, within(1e-3));

        Study triggered = open(options("align", "7", "keep-bad-spans", "true"), file(name));
        assertThat(counts(triggered, 0)).isEqualTo(range(150, 400));
        assertThatThrownBy(() -> open(options("align", "8"), file(name)))
                .hasMessageContainingAll(name, "no event \"8\"", "\"3\", \"7\"", "film: start");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paused_raw.fif", "paused.edf", "paused.vhdr", "paused.set"})
    void aPauseIsMissingAndShiftsNothing(String name) {
        Study study = open(options("keep-bad-spans", "true"), file(name));
        double[] expected = range(0, 400);
        Arrays.fill(expected, 100, 200, Double.NaN);
        assertThat(counts(study, 0)).isEqualTo(expected);
        assertThat(timeline(study, 0).missing()).containsExactly(new Span(100, 200));
        assertThat(study.notes().toString()).contains("count as missing");
        assertThat(counts(open(options("align", "late"), file(name)), 0)).isEqualTo(range(300, 400));
    }

    @Test
    void joinedRecordingsAreRuns() {
        assertThat(timeline(open(file("joined_raw.fif")), 0).runs()).containsExactly(400L, 400L);
    }

    @Test
    void pausesOfOtherLengthsAtOnePlaceAreBreaksBetweenRuns() throws IOException {
        Path longer = brainVision(
                "longer", "New Segment,,1,1,0,20200101000000000000", "New Segment,,101,1,0,20200101000009000000");
        Study study = open(file("paused.vhdr"), longer);
        assertThat(timeline(study, 1).runs()).containsExactly(100L, 200L);
        assertThat(timeline(study, 0).missing()).isEmpty();
    }

    @Test
    void aPauseOfUnknownLengthEndsARun() throws IOException {
        Path plain = brainVision("plain", "Stimulus,S  1,11,1,0");
        Path broken = brainVision("broken", "New Segment,,1,1,0", "Stimulus,S  1,11,1,0", "New Segment,,101,1,0");
        Study study = open(plain, broken);
        assertThat(timeline(study, 0).runs()).containsExactly(100L, 200L);
        assertThat(study.warnings().toString()).contains("broken.vhdr", "without saying for how long");
        assertThat(counts(open(options("align", "S1", "window", "0,0.5"), plain, broken), 1))
                .isEqualTo(range(10, 60));
        assertThatThrownBy(() -> open(options("align", "1"), plain, broken))
                .hasMessageContainingAll("broken.vhdr", "[90, 200]");
    }

    @Test
    void brainVisionSegmentsAreEpochsAndItsBadIntervalsMissing() throws IOException {
        Path header = brainVision(
                "cut",
                "Time 0,,21,1,0",
                "Stimulus,S  2,21,1,0",
                "Stimulus,S  1,121,1,0",
                "Bad Interval,Userdefined,131,5,0",
                "Stimulus,S  2,221,1,0");
        Files.writeString(
                header,
                Files.readString(header)
                        .replace(
                                "[Common Infos]",
                                "[Common Infos]\nSegmentationType=MARKERBASED\nSegmentDataPoints=100"));
        Study study = open(options("condition", "1"), header);
        assertThat(timeline(study, 0).segments()).containsExactly(new Segment(0, 100, -0.2, "Stimulus/S  1"));
        assertThat(timeline(study, 0).missing()).containsExactly(new Span(30, 35));
        assertThat(counts(study, 0)).startsWith(200);
    }

    @Test
    void recordingsThatLagAreNoticed() throws IOException {
        Path early = brainVision("early", "Comment,film,11,1,0");
        Path late = brainVision("late", "Comment,film,61,1,0");
        assertThat(open(early, late).warnings().toString()).contains("late.vhdr", "0.6 s", "0.1 s", "option 'align'");
        assertThat(open(early, brainVision("same", "Comment,film,12,1,0")).warnings())
                .isEmpty();
        Study aligned = open(options("align", "film"), early, late);
        assertThat(aligned.warnings()).isEmpty();
        assertThat(timeline(aligned, 0).samples()).isEqualTo(240);
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole-epo.fif", "epochs.set"})
    void epochsKnowTheirConditionsAndStart(String name) {
        assertThat(timeline(open(file(name)), 0).segments())
                .hasSize(6)
                .startsWith(new Segment(0, 10, -0.02, "house"), new Segment(0, 10, -0.02, "face/left"));
    }

    @Test
    void aBidsTableGivesEventsAndBadSpans() throws IOException {
        Path file = Files.copy(file("film.edf"), folder.resolve("sub-1_task-film_eeg.edf"));
        Path table = Files.writeString(folder.resolve("sub-1_task-film_events.tsv"), """
            onset\tduration\ttrial_type\tvalue
            0.5\tn/a\tcue\t12
            1\t0\tfilm: start\t1
            3\t0.1\tBAD_blink\tn/a
            """);
        assertThat(timeline(open(file), 0).events())
                .extracting(Event::name)
                .containsExactly("3", "cue", "film: start", "7", "BAD_motion", "BAD_blink");
        assertThat(timeline(open(file), 0).missing()).containsExactly(new Span(200, 250), new Span(300, 310));
        assertThat(counts(open(options("align", "cue"), file), 0)).startsWith(50);
        assertThat(counts(open(options("align", "12"), file), 0)).startsWith(50);
        Files.writeString(table, "onset\tduration\nsoon\t1\n");
        assertThat(open(file).warnings().toString()).contains("line 2", "not a number");
    }

    @Test
    void aFifChainMayLeadBackButNotRound() throws IOException {
        byte[] plain = Files.readAllBytes(file("film_raw.fif"));
        // The first tag has 36 bytes. It now leads to an empty tag at the end, which leads back to the second.
        ByteBuffer edited = ByteBuffer.allocate(plain.length + 16)
                .put(plain)
                .putInt(108)
                .putInt(0)
                .putInt(0)
                .putInt(36);
        edited.putInt(12, plain.length);
        Path file = Files.write(folder.resolve("edited_raw.fif"), edited.array());
        assertThat(counts(open(file), 0)).isEqualTo(counts(open(file("film_raw.fif")), 0));
        Files.write(file, edited.putInt(36 + 12, 36).array());
        assertThatThrownBy(() -> open(file)).hasMessageContaining("loop");
    }

    @Test
    void edfLabelsAreTypedByTheirPrefixAndDepthContactsKept() throws IOException {
        List<String> labels = List.of(
                "EEG Fz",
                "STIM STI 014",
                "ACC1",
                "Temp1",
                "SEEG DC1",
                "BIO pulse",
                "Temp rectal",
                "AccX",
                "EEG EOG1",
                "Temp");
        Path file = Samples.edf(
                folder.resolve("typed.edf"),
                labels,
                labels.stream().mapToInt(label -> 2).toArray());
        assertThat(open(file).sources().get(0).info().channelNames())
                .containsExactly("EEG Fz", "ACC1", "Temp1", "SEEG DC1");
        assertThat(open(DEFAULTS.with(ReadOptions.PICK, List.of("stim")), file)
                        .sources()
                        .get(0)
                        .info()
                        .channelNames())
                .containsExactly("STIM STI 014");
    }

    /** Returns a file of 300 samples with these markers. */
    private Path brainVision(String name, String... markers) throws IOException {
        Files.copy(file("paused.eeg"), folder.resolve(name + ".eeg"));
        StringBuilder text = new StringBuilder("[Marker Infos]\n");
        for (int m = 0; m < markers.length; m++) {
            text.append("Mk").append(m + 1).append('=').append(markers[m]).append('\n');
        }
        Files.writeString(folder.resolve(name + ".vmrk"), text);
        return Files.writeString(
                folder.resolve(name + ".vhdr"),
                Files.readString(file("paused.vhdr")).replace("paused.", name + "."));
    }
}
