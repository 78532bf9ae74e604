package org.shica.formats.internal.hdf5;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.shica.ViewReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.StoredArray;

/** NWB's {@code channel_conversion}: a factor for each column of the {@code data} beside it, before the offset. */
final class ChannelScales {
    private ChannelScales() {}

    /** Returns the arrays, with the factors in the calibration of those that are wanted. */
    static List<StoredArray> applied(
            Path file, List<StoredArray> arrays, Predicate<String> wanted, ReadWarnings remarks) {
        Map<String, StoredArray> factors = new HashMap<>();
        arrays.stream()
                .filter(array -> array.name().matches("(.*/)?channel_conversion"))
                .forEach(array -> factors.put(array.name().replaceFirst("channel_conversion$", "data"), array));
        return arrays.stream()
                .map(array -> {
                    StoredArray own = factors.get(array.name());
                    return own != null && wanted.test(array.name()) ? scaled(file, array, own, remarks) : array;
                })
                .toList();
    }

    private static StoredArray scaled(Path file, StoredArray data, StoredArray factors, ReadWarnings remarks) {
        long channels = data.shape().length == 1 ? 1 : data.columns();
        if (data.shape().length > 2 || !Arrays.equals(factors.shape(), new long[] {channels})) {
            remarks.warn(file, "ignored " + factors.name() + ", which is not one number for each column of a matrix.");
            return data;
        }
        double[] scales = new double[Limits.atMost(file, channels, Limits.CHANNELS, "channels")];
        try (ViewReader reader = factors.signal(0, false).open()) {
            reader.read(0, 1, 0, scales.length, scales, 0, scales.length);
        }
        if (!Arrays.stream(scales).allMatch(Double::isFinite)) {
            throw Failures.damaged(file, factors.name() + " has a factor that is not a number");
        }
        Calibration common = data.calibration();
        Arrays.setAll(scales, c -> scales[c] * common.scales()[0]);
        remarks.note(file, "applied " + factors.name() + ".");
        return new StoredArray(
                data.name(),
                data.numbers(),
                data.start(),
                data.shape(),
                data.fortranOrder(),
                new Calibration(scales, common.shifts(), common.fills()));
    }
}
