package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChannelScalesTest {
    @TempDir
    Path folder;

    private Path nwb(float... factors) {
        Path file = folder.resolve("series.h5");
        try (WritableHdfFile out = HdfFile.write(file)) {
            WritableGroup series = out.putGroup("series");
            var data = series.putDataset("data", new short[][] {{1, 10}, {2, 20}, {3, 40}});
            data.putAttribute("conversion", 0.5);
            data.putAttribute("offset", 100.0);
            series.putDataset("channel_conversion", factors);
        }
        return file;
    }

    @Test
    void eachColumnIsAChannelWithItsOwnScale() {
        Path file = nwb(2, 8);
        Study study = open(file);
        assertThat(values(study)).isDeepEqualTo(new double[][] {{101, 102, 103}, {140, 180, 260}});
        assertThat(study.warnings()).isEmpty();
        assertThat(values(open(DEFAULTS.option("variable", "series/data").option("drop", "0"), file))[0])
                .containsExactly(140, 180, 260);
        assertThatThrownBy(() -> open(DEFAULTS.option("layout", "channels-by-samples"), file))
                .hasMessageContaining("its columns are the channels");
    }

    @Test
    void factorsThatDoNotFitAreNotAppliedInSilence() {
        Study study = open(DEFAULTS.option("layout", "samples-by-channels"), nwb(2, 8, 4));
        assertThat(values(study)[0]).containsExactly(100.5, 101, 101.5);
        assertThat(study.warnings().toString()).contains("ignored series/channel_conversion");
        assertThatThrownBy(() -> open(nwb(2, Float.NaN))).hasMessageContaining("not a number");
    }
}
