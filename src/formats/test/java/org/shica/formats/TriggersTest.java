package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.formats.Reading.open;
import static org.shica.formats.TimeFiles.expected;
import static org.shica.formats.TimeFiles.file;
import static org.shica.formats.TimeFiles.timeline;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Timeline.Event;

/** Trigger channels give events under default options. */
class TriggersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"film_raw.fif", "film.edf", "film.bdf", "film.vhdr", "film.set"})
    void everyFormatGivesItsTriggersWithTheirDurations(String name) {
        assertThat(timeline(open(file(name)), 0).events()).contains(new Event("3", 20, 1), new Event("7", 150, 3));
    }

    @Test
    void onlyRisesAreEventsAsInMne() {
        List<Event> events = timeline(open(file("steps_raw.fif")), 0).events();
        assertThat(events.stream()
                        .map(event -> new double[] {event.onset(), Double.parseDouble(event.name())})
                        .toArray(double[][]::new))
                .isDeepEqualTo(expected("steps_raw.fif"));
        assertThat(events).extracting(Event::duration).containsExactly(11.0, 10.0, 20.0, 5.0);
    }

    @Test
    void anAnalogueLineGivesItsPulsesAndNoiseGivesNone() {
        assertThat(timeline(open(file("analogue_raw.fif")), 0).events())
                .containsExactly(new Event("Photo", 170, 30), new Event("Photo", 370, 30));
    }

    @Test
    void aLagShowsInTriggersOfAnotherRate() throws IOException {
        Path early = edf("early", 10);
        assertThat(timeline(open(early), 0).events()).containsExactly(new Event("7", 5, 2));
        assertThat(open(early, edf("late", 60)).warnings().toString()).contains("late.edf", "0.6 s", "option 'align'");
    }

    /** Fz has 50 Hz, and the trigger 100 Hz. */
    private Path edf(String name, int onset) throws IOException {
        Path file = Samples.edf(folder.resolve(name + ".edf"), List.of("Fz", "Trigger"), 50, 100);
        byte[] bytes = Files.readAllBytes(file);
        int header = 3 * 256;
        Arrays.fill(bytes, header, bytes.length, (byte) 0);
        for (int t = onset; t < onset + 4; t++) {
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putShort(header + 2 * (50 + t), (short) 14);
        }
        return Files.write(file, bytes);
    }
}
