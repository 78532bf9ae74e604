package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Covariance;
import org.shica.InvalidInputException;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;

class CovarianceFileTest {
    @TempDir
    Path folder;

    private final double[] frames = new Random(1).doubles(5 * 103).toArray();

    @Test
    void aStreamGoesOnFromItsFile() {
        Path file = folder.resolve("stream.npz");
        for (Covariance saved : new Covariance[] {
            Covariance.empty(2, 3),
            Covariance.empty(2, 3).addFrames(frames),
            Covariance.empty(2, 3).halfLife(20).addFrames(frames)
        }) {
            CovarianceFile.save(file, saved);
            Covariance loaded = CovarianceFile.load(file);
            assertThat(loaded.state()).usingRecursiveComparison().isEqualTo(saved.state());
            assertThat(loaded.addFrames(frames).state().matrix()[4])
                    .containsExactly(saved.addFrames(frames).state().matrix()[4], within(1e-14));
            assertThat(loaded.samples()).isEqualTo(saved.samples());
        }
        assertThat(folder.toFile().list()).containsExactly("stream.npz");
    }

    @Test
    void anotherFileIsRefusedByName() {
        assertRefused("covariance_version", null, "not a saved covariance");
        assertRefused("covariance_version", new double[] {2}, "newer shica");
        assertRefused("mean", null, "no array 'mean'");
        assertRefused("mean", new double[] {0, 0, Double.NaN, 0, 0}, "finite");
        assertRefused("channels", new double[] {2, 2}, "4 × 4");
        assertRefused("weight", new double[] {-1}, "weights");
        assertRefused("half_life", new double[] {0}, "half-life");
        assertThatThrownBy(() -> CovarianceFile.load(folder.resolve("absent.npz")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("absent.npz");
    }

    private void assertRefused(String key, double[] values, String cause) {
        Path file = folder.resolve("changed.npz");
        CovarianceFile.save(file, Covariance.empty(2, 3).addFrames(frames));
        Map<String, NpyArray> arrays = Npz.read(file);
        arrays.compute(key, (name, old) -> values == null ? null : NpyArray.of(values));
        Npz.write(file, arrays);
        assertThatThrownBy(() -> CovarianceFile.load(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }
}
