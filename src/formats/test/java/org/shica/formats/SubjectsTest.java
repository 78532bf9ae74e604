package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.names;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.formats.npy.Npy;

class SubjectsTest {
    @TempDir
    Path folder;

    private Path view(String name, int channels, int samples) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Npy.write(file, noise(samples, channels, samples));
        return file;
    }

    @Test
    void aFolderIsReadInNaturalOrderWithoutItsSideFiles() throws IOException {
        for (String name : List.of("s10.npy", "s2.npy", "s1.npy", "._s1.npy")) {
            view(name, 2, 5);
        }
        Files.writeString(folder.resolve("README.txt"), "1 2 3");
        Files.writeString(folder.resolve("notes.txt"), "Recorded in the basement.");
        Study study = open(folder);
        assertThat(names(study)).containsExactly("s1.npy", "s2.npy", "s10.npy");
        assertThat(study.notes().toString()).contains("README.txt", "notes.txt");
        Files.writeString(folder.resolve("s3.txt"), "");
        assertThatThrownBy(() -> open(folder)).hasMessageContainingAll("s3.txt", "empty");
    }

    @Test
    void filesOfOneNameAreToldApartByTheirFolders() throws IOException {
        assertThat(names(open(view("a/x.npy", 2, 5), view("b/x.npy", 2, 5))))
                .containsExactly(
                        Path.of("a", "x.npy").toString(), Path.of("b", "x.npy").toString());
    }

    @Test
    void bidsRunsAreJoinedAndMustLineUp() throws IOException {
        for (String subject : List.of("sub-01", "sub-02")) {
            view(subject + "/func/" + subject + "_task-a_run-10_bold.npy", 2, 7);
            view(subject + "/func/" + subject + "_task-a_run-2_bold.npy", 2, 5);
        }
        Study study = open(folder);
        assertThat(names(study)).containsExactly("sub-01_task-a_bold.npy", "sub-02_task-a_bold.npy");
        assertThat(study.sources().get(1).info().runs()).containsExactly(5L, 7L);
        assertThat(values(study)[1]).startsWith(noise(5, 2, 5)[1]).endsWith(noise(7, 2, 7)[1]);

        Path run = view("sub-02/func/sub-02_task-a_run-2_bold.npy", 2, 6);
        assertThatThrownBy(() -> open(folder)).hasMessageContainingAll("[5, 7]", "[6, 7]");
        view("sub-02/func/sub-02_task-a_run-2_bold.npy", 3, 5);
        assertThatThrownBy(() -> open(folder)).hasMessageContaining("3 and 2 channels");
        Files.delete(run);
        assertThatThrownBy(() -> open(folder)).hasMessageContainingAll("[2, 10]", "[10]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "subject,file\nann,a1.npy\nbo,b1.npy\nann,a2.npy\nbo,b2.npy",
                "ann a1.npy\nann a2.npy\nbo b1.npy\nbo b2.npy",
                "\uFEFFMy study\r\nRun;File;Participant_ID\r\n2;a2.npy;ann\r\n1;a1.npy;ann\r\n1;b1.npy;bo\r\n2;b2.npy;bo\r\n;;\r\n"
            })
    void aTableListsSubjectsAndRuns(String text) throws IOException {
        for (String subject : List.of("a", "b")) {
            view(subject + "1.npy", 2, 5);
            view(subject + "2.npy", 2, 7);
        }
        ReadOptions options = DEFAULTS.with(
                ReadOptions.RUNS,
                Files.writeString(folder.resolve("runs.csv"), text).toFile());
        Study study = open(options);
        assertThat(names(study)).containsExactly("ann", "bo");
        assertThat(study.sources().get(0).info().runs()).containsExactly(5L, 7L);
        Files.delete(folder.resolve("b2.npy"));
        assertThatThrownBy(() -> open(options)).hasMessageContainingAll("runs.csv, line", "b2.npy");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Fz\nEEG 2\nCz\n",
                "Fz, EEG 2, Cz",
                "name\ttype\nFz\tEEG\nEEG 2\tEEG\nCz\tEEG",
                ",label\n0,Fz\n1,EEG 2\n2,Cz"
            })
    void channelsAreNamedAndPicked(String text) throws IOException {
        Path file = view("a.npy", 3, 5);
        ReadOptions named = DEFAULTS.with(
                ReadOptions.CHANNEL_NAMES,
                Files.writeString(folder.resolve("list.txt"), text).toFile());
        assertThat(open(named, file).sources().get(0).info().channelNames()).containsExactly("Fz", "EEG 2", "Cz");
        assertThat(values(open(named.with(ReadOptions.PICK, List.of("*z")), file))[1])
                .isEqualTo(noise(5, 3, 5)[2]);
        assertThatThrownBy(() -> open(named.with(ReadOptions.PICK, List.of("Oz")), file))
                .hasMessageContainingAll("Oz", "Fz");
        assertThatThrownBy(() -> open(named, view("b.npy", 2, 5))).hasMessageContainingAll("3 names", "2 channels");
    }

    @Test
    void edfLeavesOutWhatIsNotBrainAtWhateverRate() throws IOException {
        Path file = Samples.edf(
                folder.resolve("a.edf"), List.of("Fz", "ECG", "Cz", "Status", "EDF Annotations"), 2, 1, 2, 2, 3);
        Study study = open(file);
        assertThat(study.sources().get(0).info().channelNames()).containsExactly("Fz", "Cz");
        assertThat(values(study)[1]).containsExactly(new double[] {1.5e-6, 2e-6, 6.5e-6, 7e-6}, within(1e-18));
        assertThat(study.notes().toString()).contains("ECG", "Status (stim)");
        assertThat(open(DEFAULTS.with(ReadOptions.PICK, List.of("ecg")), file)
                        .descriptions()
                        .get(0)
                        .samplingRate())
                .isEqualTo(1);
        assertThat(open(file, Samples.edf(folder.resolve("b.edf"), List.of("Fz"), 3))
                        .warnings()
                        .toString())
                .contains("resample");
    }

    @Test
    void aBidsTableMarksTypesAndBadChannels() throws IOException {
        Samples.edf(folder.resolve("sub-1_task-a_eeg.edf"), List.of("Fz", "Cz", "E3", "Pz"), 2, 2, 2, 2);
        Files.writeString(
                folder.resolve("sub-1_task-a_channels.tsv"),
                "name\ttype\tstatus\nFz\tEEG\tgood\nCz\tEEG\tbad\nE3\tHEOG\tgood\nPz\tEEG\tn/a\n");
        assertThat(open(folder).sources().get(0).info().channelNames()).containsExactly("Fz", "Pz");
        assertThat(open(folder).notes().toString()).contains("bad: Cz", "E3 (eog)");
        assertThat(open(DEFAULTS.with(ReadOptions.PICK, List.of("eeg", "Cz")), folder)
                        .sources()
                        .get(0)
                        .info()
                        .channelNames())
                .containsExactly("Fz", "Cz", "Pz");
    }

    @Test
    void aTaskCanOpenOneSubjectFromSerializedDescriptions() throws Exception {
        view("a.npy", 5, 2);
        Files.writeString(folder.resolve("b.npy"), "Listing reads no data.");
        ReadOptions options = DEFAULTS.with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Study.subjects(List.of(folder), options).get(0));
            out.writeObject(options);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(values(Study.open((Subject) in.readObject(), (ReadOptions) in.readObject())))
                    .isEqualTo(noise(2, 5, 2));
        }
    }
}
