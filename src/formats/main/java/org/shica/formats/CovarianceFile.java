package org.shica.formats;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.shica.Covariance;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.WholeFile;
import org.shica.formats.internal.numpy.NpzWriter;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;

/**
 * Saves a {@link Covariance} as an npz file, so that a stream can go on after a restart. Its arrays are those of {@link
 * Covariance.State}: {@code channels}, {@code mean}, {@code covariance}, {@code weight}, {@code squared_weight} and
 * {@code half_life}, after a {@code covariance_version}.
 */
public final class CovarianceFile {
    private static final String VERSION_KEY = "covariance_version";
    private static final int VERSION = 1;

    private CovarianceFile() {}

    /** Creates or replaces a file, whole or not at all. */
    public static void save(Path file, Covariance covariance) {
        Covariance.State state = covariance.state();
        double[] channels = Arrays.stream(state.channels()).asDoubleStream().toArray();
        long rows = state.mean().length;
        long[] scalar = {};
        WholeFile.write(file, partial -> {
            try (NpzWriter npz = new NpzWriter(partial)) {
                npz.add(VERSION_KEY, scalar, new double[] {VERSION});
                npz.add("channels", new long[] {channels.length}, channels);
                npz.add("mean", new long[] {rows}, state.mean());
                npz.add("covariance", new long[] {rows, rows}, state.matrix());
                npz.add("weight", scalar, new double[] {state.weight()});
                npz.add("squared_weight", scalar, new double[] {state.squaredWeight()});
                npz.add("half_life", scalar, new double[] {state.halfLife()});
            }
        });
    }

    /** Loads a covariance, which forgets at the rate that it had. */
    public static Covariance load(Path file) {
        Map<String, NpyArray> arrays = Npz.read(file);
        NpyArray version = arrays.get(VERSION_KEY);
        if (version == null) {
            throw new InvalidInputException(
                    file + " is not a saved covariance. Give a file that CovarianceFile.save wrote.");
        }
        if (!Arrays.equals(version.values(), new double[] {VERSION})) {
            throw new InvalidInputException(file + " is a covariance from a newer shica. Update shica to use it.");
        }
        try {
            return Covariance.of(new Covariance.State(
                    Arrays.stream(member(arrays, "channels").values())
                            .mapToInt(count -> (int) count)
                            .toArray(),
                    member(arrays, "mean").values(),
                    member(arrays, "covariance").matrix(),
                    member(arrays, "weight").scalar(),
                    member(arrays, "squared_weight").scalar(),
                    member(arrays, "half_life").scalar()));
        } catch (InvalidInputException e) {
            throw Failures.damaged(file, "it holds no valid covariance (" + e.getMessage() + ")");
        }
    }

    private static NpyArray member(Map<String, NpyArray> arrays, String key) {
        NpyArray array = arrays.get(key);
        if (array == null) {
            throw new InvalidInputException("There is no array '" + key + "'.");
        }
        return array;
    }
}
