package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.testing.Prerequisites.sharedData;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.ViewInfo;
import org.shica.formats.npy.Npy;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import org.shica.formats.space.Space;

/** Files that other projects wrote, against what those projects read from them. */
class PublicFilesTest {
    private static Path file(String name) {
        return sharedData("formats/public/" + name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "functional.nii",
                "example4d.nii.gz",
                "example_nifti2.nii.gz",
                "task.func.gii",
                "test.vhdr",
                "test_old_layout_latin1_software_filter.vhdr",
                "test.edf",
                "test.bdf",
                "test-ave.fif.gz",
                "testmatrix_6.1_SOL2.mat",
                "testmatrix_7.4_GLNX86.mat"
            })
    void valuesAreThoseOfTheFieldsLibraries(String name) {
        Map<String, NpyArray> expected = Npz.read(file("expected.npz"));
        // nibabel's two examples state 2,000 s between volumes.
        Study study = open(name.startsWith("example") ? DEFAULTS.option("tr", "2") : DEFAULTS, file(name));
        List<String> names = study.sources().get(0).info().channelNames();
        if (!names.isEmpty()) {
            List<String> everything = name.startsWith("test-ave") ? List.of("*", "MEG 2443", "EEG 053") : List.of("*");
            study = open(DEFAULTS.with(ReadOptions.PICK, everything).option("projectors", "ignore"), file(name));
        }
        double[][] values = values(study);
        assertThat(new double[] {values.length, values[0].length})
                .isEqualTo(expected.get(name + ":shape").values());
        double[][] known = expected.get(name).matrix();
        for (int r = 0; r < known.length; r++) {
            int channel = expected.containsKey(name + ":rows")
                    ? (int) expected.get(name + ":rows").values()[r]
                    : r;
            double size = Arrays.stream(known[r]).map(Math::abs).max().orElseThrow();
            assertThat(Arrays.copyOf(values[channel], known[r].length)).containsExactly(known[r], within(1e-7 * size));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "study-3d.mat, 1",
        "study-cell.mat, 1",
        "study-fortran-f32.npy, 1",
        "study.h5, 1",
        "study.npz, 1",
        "sub-#-ave.fif, 1e6",
        "sub-#-epo.fif, 1e6",
        "sub-#_raw.fif, 1e6",
        "sub-#.set, 1e6",
        "sub-#.dtseries.nii, 1",
        "sub-#_bold.nii.gz, 1"
    })
    void oneStudyReadsTheSameInEveryFormat(String pattern, double toMicrovolts) {
        List<String> subjects = List.of("1", "2", "4");
        List<Path> files = subjects.stream()
                .map(s -> sharedData("formats/written/" + pattern.replace("#", s)))
                .distinct()
                .toList();
        Study study = Study.open(files, DEFAULTS);
        assertThat(study.sources()).hasSize(3);
        assertThat(study.warnings()).isEmpty();
        for (int v = 0; v < 3; v++) {
            double[][] original = Npy.read(sharedData("visual-erp/sub-0" + subjects.get(v) + ".npy"))
                    .matrix();
            double[][] values = values(study.sources().get(v));
            assertThat(values.length).isEqualTo(64);
            assertThat(study.sources().get(v).info().runs()).containsExactly(256L);
            for (int c = 0; c < 64; c++) {
                assertThat(Arrays.stream(values[c]).map(x -> x * toMicrovolts).toArray())
                        .containsExactly(original[c], within(1e-4));
            }
        }
    }

    @Test
    void fifKeepsGoodBrainChannelsWithTheirTypes() {
        Study study = open(file("test-ave.fif.gz"));
        ViewInfo info = study.sources().get(0).info();
        assertThat(info.channelTypes()).containsOnly("grad", "mag", "eeg");
        assertThat(info.channelNames()).startsWith("MEG 0113").doesNotContain("STI 014", "EOG 061");
        assertThat(info.singlePrecision()).isTrue();
        assertThat(study.notes().toString()).contains("(stim)");
        assertThat(study.warnings().toString()).contains("option 'condition'");
        assertThat(study.descriptions().get(0).unit()).isEqualTo("T/m, T, V");
        assertThat(((Space.Channels) study.descriptions().get(0).space()).positions())
                .hasNumberOfRows(info.channels());
        assertThat(open(DEFAULTS.with(ReadOptions.PICK, List.of("mag")), file("test-ave.fif.gz"))
                        .sources()
                        .get(0)
                        .info()
                        .channels())
                .isEqualTo(102);
    }

    @Test
    void aConditionIsChosenByNumber() {
        Study second = open(DEFAULTS.with(ReadOptions.CONDITION, "1"), file("test-ave.fif.gz"));
        assertThat(second.warnings()).isEmpty();
        assertThat(values(second)[0]).isNotEqualTo(values(open(file("test-ave.fif.gz")))[0]);
        assertThatThrownBy(() -> open(DEFAULTS.with(ReadOptions.CONDITION, "none"), file("test-ave.fif.gz")))
                .hasMessageContaining("one of: 0 ");
    }

    @Test
    void triggerAndAuxiliaryChannelsAreLeftOut() {
        assertThat(open(file("test.bdf")).sources().get(0).info().channelNames())
                .contains("Fp1", "M1")
                .doesNotContain("Status", "REOG", "EXG1");
        assertThat(open(file("test.vhdr")).sources().get(0).info().channels()).isEqualTo(26);
        assertThat(open(file("test.vhdr")).sources().get(0).info().step(0)).isEqualTo(0.5e-6);
    }

    @Test
    void aFifFileThatWasEditedInPlaceIsRead() {
        double[][] values = values(open(DEFAULTS.with(ReadOptions.PICK, List.of("*")), file("test_bin_raw.fif")));
        assertThat(values).hasDimensions(158, 2000);
        // As MNE reads them.
        assertThat(new double[] {values[0][0], values[100][1999]})
                .containsExactly(new double[] {9.40869019e-13, 1.31583004e-13}, within(1e-19));
    }

    @Test
    void filesThatAreNoSingleRecordingSayWhy() {
        // Outside the assertions, which would take a skip for the exception that they expect.
        sharedData("formats/public");
        sharedData("reference");

        assertThatThrownBy(() -> open(file("anatomical.nii")))
                .hasMessageContainingAll("anatomical.nii", "no time axis");
        assertThatThrownBy(() -> open(file("test_uneven_samp.edf")))
                .hasMessageContainingAll("mixes sampling rates", "option 'pick'");
        assertThatThrownBy(() -> open(file("testmulti_7.4_GLNX86.mat")))
                .hasMessageContainingAll("a (3 x 5)", "theta (1 x 9)", "option 'variable'");
        assertThatThrownBy(() -> open(sharedData("reference/gaussian.npz")))
                .hasMessageContainingAll("views (5 x 4 x 1000)", "option 'variable'");
        assertThat(open(DEFAULTS.with(ReadOptions.VARIABLE, "views"), sharedData("reference/gaussian.npz"))
                        .sources())
                .hasSize(5);
    }

    @Test
    void matlabAxesAndVersions() {
        Study cube = open(file("test3dmatrix_7.4_GLNX86.mat"));
        assertThat(values(cube.sources().get(1)))
                .isEqualTo(new double[][] {{2, 8, 14, 20}, {4, 10, 16, 22}, {6, 12, 18, 24}});
        double[][] angles = values(open(file("testhdf5_7.4_GLNX86.mat")));
        assertThat(angles).hasDimensions(1, 9);
        assertThat(angles[0][8]).isCloseTo(2 * Math.PI, within(1e-15));
    }

    @Test
    void foldersOfRealData() {
        Study alice = open(sharedData("alice-fmri"));
        assertThat(alice.sources())
                .hasSize(28)
                .allMatch(view -> view.info().channels() == 6 && view.info().samples() == 362);
        assertThat(values(alice)[0][0]).isEqualTo(72.152703);
        Study erp = open(
                DEFAULTS.with(
                        ReadOptions.CHANNEL_NAMES,
                        sharedData("visual-erp/channels.txt").toFile()),
                sharedData("visual-erp"));
        assertThat(erp.sources()).hasSize(20);
        assertThat(erp.sources().get(0).info().channelNames()).startsWith("FP1", "FP2");
        assertThat(open(sharedData("visual-erp")).notes().toString()).contains("channels.txt");
    }
}
