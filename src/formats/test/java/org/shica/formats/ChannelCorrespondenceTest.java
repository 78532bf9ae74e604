package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.internal.bids.BidsChannels;
import org.shica.formats.internal.eeg.EdfFile;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.npy.Npy;

class ChannelCorrespondenceTest {
    @TempDir
    Path folder;

    private Path table(String name, String header, double[][] channels) throws IOException {
        StringBuilder text = new StringBuilder(header);
        for (int t = 0; t < channels[0].length; t++) {
            int sample = t;
            text.append(
                    Arrays.stream(channels).map(row -> "" + row[sample]).collect(Collectors.joining(",", "\n", "")));
        }
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<String> channels(Study study) {
        return study.sources().get(0).info().channelNames();
    }

    private static SharedModel fit(Study study) {
        return Shica.j().fit(Views.of(study.sources()));
    }

    @Test
    void picksAndDropsTakeAnySpelling() throws IOException {
        Path file = table("a.csv", "EEG T3-REF,EEG FP1-REF,Fp2-F8,T4,T8", noise(1, 5, 9));
        assertThat(channels(open(DEFAULTS.option("pick", "T7,Fp1."), file)))
                .containsExactly("EEG T3-REF", "EEG FP1-REF");
        assertThat(channels(open(DEFAULTS.option("drop", "T3,F*,T4"), file))).containsExactly("T8");
        assertThatThrownBy(() -> open(DEFAULTS.option("pick", "Fp2"), file)).hasMessageContaining("no channel");
    }

    @Test
    void laterRunsTakeTheOrderOfTheFirst() throws IOException {
        double[][] second = noise(2, 3, 9);
        table("sub-1_run-1_eeg.csv", "T7,Cz,P8", noise(1, 3, 9));
        table("sub-1_run-2_eeg.csv", "T6,T3,CZ", second);
        double[][] read = values(open(DEFAULTS.option("drop", "Cz"), folder));
        assertThat(Arrays.copyOfRange(read[0], 9, 18)).isEqualTo(second[1]);
        assertThat(Arrays.copyOfRange(read[1], 9, 18)).isEqualTo(second[0]);
    }

    @Test
    void newRecordingsTakeTheOrderOfTheirSubjectInTheModel() throws IOException {
        double[][] own = noise(2, 3, 60);
        SharedModel model = fit(open(
                table("movie_s1.csv", "T7,Cz,P8", noise(1, 3, 60)),
                table("movie_s10.csv", "CZ,T6,T3", own),
                table("movie_s2.csv", "T7,Cz,P8", noise(3, 3, 60))));
        Study recall = open(
                DEFAULTS.asInFitOf(model),
                table("recall_s10.csv", "T7,Cz,P8", new double[][] {own[2], own[0], own[1]}));
        assertThat(channels(recall)).containsExactly("Cz", "P8", "T7");
        assertThat(model.transform(Views.of(recall.sources())))
                .isDeepEqualTo(model.transform(
                        Views.of(open(folder.resolve("movie_s10.csv")).sources())));
    }

    @Test
    void aModelSettlesTheLayout() throws IOException {
        IntStream.range(0, 3).forEach(s -> Npy.write(folder.resolve(s + ".npy"), noise(s, 4, 60)));
        ReadOptions options = DEFAULTS.asInFitOf(fit(open(folder)));
        Path file = folder.resolve("new.npy");
        for (int samples : new int[] {3, 30}) {
            Npy.write(file, noise(5, 4, samples));
            assertThat(values(open(options, file))).hasDimensions(4, samples);
            Npy.write(file, noise(5, samples, 4));
            assertThat(values(open(options, file))).hasDimensions(4, samples);
        }
        assertThat(values(open(options, table("wide.csv", "", noise(6, 30, 4)))))
                .hasDimensions(4, 30);
        Npy.write(file, noise(5, 30, 5));
        assertThatThrownBy(() -> open(options, file)).hasMessageContaining("'layout=");
    }

    @ParameterizedTest
    @CsvSource({
        "'Fz good,Cz bad,Pz good', 'Fz,Pz'",
        "'Pz bad,Cz n/a,Fz good,Status good', 'Fz,Cz'",
        "'Fz good,C3 bad,P3 good,Status good', 'Fz,P3'",
        "'Cz bad,Oz good,Fz good,Status good', 'Fz,Pz'"
    })
    void aBidsTableAppliesToWhatItListsOrRenames(String rows, String kept) throws IOException {
        Samples.edf(folder.resolve("sub-1_task-a_eeg.edf"), List.of("Fz", "Cz", "Pz", "Status"), 2, 2, 2, 2);
        Files.writeString(
                folder.resolve("sub-1_task-a_channels.tsv"),
                "name\tstatus\n" + rows.replace(' ', '\t').replace(',', '\n'));
        assertThat(String.join(",", channels(open(folder)))).isEqualTo(kept);
    }

    @Test
    void aBidsTableClearsABadMark() throws IOException {
        Path file = folder.resolve("sub-1_task-a_meg.fif");
        Files.writeString(folder.resolve("sub-1_task-a_channels.tsv"), "name\tstatus\nA\tgood\n");
        Recording marked = EdfFile.read(
                        Samples.edf(folder.resolve("a.edf"), List.of("A"), 2), any -> true, new ReadWarnings())
                .withChannels(List.of(new Channel("A", "mag", "T", true, new double[0])));
        assertThat(BidsChannels.apply(file, marked, new ReadWarnings())
                        .channels()
                        .get(0)
                        .bad())
                .isFalse();
    }
}
