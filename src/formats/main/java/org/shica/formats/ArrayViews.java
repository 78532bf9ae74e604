package org.shica.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
import org.shica.formats.internal.eeg.FieldTripStruct;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Glob;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.matlab.MatFile;
import org.shica.formats.internal.matlab.MatValue;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.StoredFormat;

/** Decides which arrays of an npy, npz, MAT or HDF5 file are views, and which way they lie. */
final class ArrayViews {
    private final ReadOptions options;
    private final boolean alone;
    private final ReadWarnings remarks;

    ArrayViews(ReadOptions options, boolean alone, ReadWarnings remarks) {
        this.options = options;
        this.alone = alone;
        this.remarks = remarks;
    }

    List<Recording> of(Path file, StoredFormat format, List<StoredArray> found) {
        if (found.isEmpty()) {
            throw new InvalidInputException(
                    file + " holds no array of real numbers. Save the recording as a dense matrix.");
        }
        List<StoredArray> arrays = new ArrayList<>(found);
        arrays.sort((a, b) -> NaturalOrder.compare(a.name(), b.name()));
        List<StoredArray> chosen =
                options.variable().isPresent() && !arrays.get(0).name().isEmpty()
                        ? named(file, arrays, options.variable().get())
                        : evident(file, arrays);
        List<Recording> views = new ArrayList<>();
        for (StoredArray array : chosen) {
            addViews(file, format, array, chosen.size() > 1 ? array.name() : "", views);
        }
        return views;
    }

    /** FieldTrip's structures say what their arrays are, so they come before any bare array. */
    List<Recording> ofMat(Path file) {
        Map<String, MatValue> variables = MatFile.variables(file);
        List<FieldTripStruct> structs = FieldTripStruct.find(file, variables, this::wants);
        if (structs.isEmpty()) {
            return of(file, StoredFormat.MAT, MatFile.arrays(file, variables));
        }
        if (structs.size() > 1 && options.variable().isEmpty()) {
            List<String> names = structs.stream().map(FieldTripStruct::name).toList();
            checkAsSubjects(file, "FieldTrip structure", names, Failures.list(names), true);
        }
        return structs.stream()
                .flatMap(struct -> struct.recordings(structs.size() == 1, remarks).stream())
                .toList();
    }

    /** Returns whether an array of this name may be chosen. */
    boolean wants(String array) {
        return Arrays.stream(options.variable().orElse("*").split(",", -1))
                .anyMatch(name -> pattern(name).matcher(array).matches());
    }

    /** A name also stands for what lies under it: a cell array's cells, a struct's fields, a group's datasets. */
    private static Pattern pattern(String name) {
        return Pattern.compile(Glob.regex(name.replaceFirst("^/", "")) + "([{(./].*)?");
    }

    private static List<StoredArray> named(Path file, List<StoredArray> arrays, String variable) {
        List<StoredArray> chosen = new ArrayList<>();
        for (String name : variable.split(",", -1)) {
            Pattern pattern = pattern(name);
            List<StoredArray> matches = arrays.stream()
                    .filter(array -> pattern.matcher(array.name()).matches())
                    .toList();
            if (matches.isEmpty()) {
                throw new InvalidInputException(file + " has no numeric array named \"" + name
                        + "\". Give option 'variable' one of: " + describe(arrays) + ".");
            }
            chosen.addAll(matches.size() == 1 ? matches : withoutSideArrays(matches));
        }
        return chosen;
    }

    private List<StoredArray> evident(Path file, List<StoredArray> arrays) {
        List<StoredArray> data = withoutSideArrays(arrays);
        if (data.size() > 1) {
            boolean matrices = data.stream().allMatch(array -> array.shape().length == 2);
            List<String> names = data.stream().map(StoredArray::name).toList();
            boolean sameLength = data.stream().map(this::samples).distinct().count() == 1;
            checkAsSubjects(file, "array", names, describe(data), matrices && (sameLength || isSeries(names)));
        }
        if (data.size() < arrays.size()) {
            Set<StoredArray> taken = Set.copyOf(data);
            List<String> others = arrays.stream()
                    .filter(array -> !taken.contains(array))
                    .map(StoredArray::name)
                    .toList();
            remarks.note(file, "left out arrays that are no recordings: " + Failures.list(others) + ".");
        }
        return data;
    }

    /** Several things in a file are subjects only if it is the whole input. Names of one series leave no doubt. */
    private void checkAsSubjects(Path file, String kind, List<String> names, String listed, boolean plausible) {
        if (!plausible || !alone) {
            throw new InvalidInputException(file + " holds several " + kind + "s: " + listed + ". Name the one to"
                    + " read with option 'variable', or several subjects with commas or a star between them.");
        } else if (!isSeries(names)) {
            remarks.warn(
                    file,
                    "took each " + kind + " as a subject: " + listed + ". If that is wrong, give option 'variable'.");
        }
    }

    private static boolean isSeries(List<String> names) {
        return names.stream()
                        .map(name -> name.replaceAll("\\d+", ""))
                        .distinct()
                        .count()
                == 1;
    }

    /** Leaves out scalars, and vectors that label an axis of a matrix, such as its times. */
    private static List<StoredArray> withoutSideArrays(List<StoredArray> arrays) {
        List<Long> axes = arrays.stream()
                .filter(array -> !isVector(array))
                .flatMap(array -> Arrays.stream(array.shape()).boxed())
                .distinct()
                .toList();
        List<StoredArray> data = arrays.stream()
                .filter(array -> array.size() > 1 && !(isVector(array) && axes.contains(array.size())))
                .toList();
        return data.isEmpty() ? arrays : data;
    }

    private void addViews(Path file, StoredFormat format, StoredArray array, String part, List<Recording> views) {
        String where = array.name().isEmpty() ? file.toString() : file + " (" + array.name() + ")";
        if (array.shape().length > 3 || array.size() < 2) {
            throw new InvalidInputException(where + " has the shape " + array.describeShape()
                    + ". Save channels by samples, or subjects by channels by samples.");
        }
        Layout layout = layout(where, array);
        int count = Limits.atMost(where, array.views(), Limits.ARRAYS, "views");
        if (count > (layout == Layout.SAMPLES_BY_CHANNELS ? array.rows() : array.columns())) {
            remarks.warn(
                    where, "has more subjects (" + count + ") than samples. Subjects must be the first of three axes.");
        }
        StoredArray shared = count > 1 ? decodedOnce(array) : array;
        for (int v = 0; v < count; v++) {
            Recording view = Recording.of(
                    format, layout.label(), shared.signal(v, layout == Layout.SAMPLES_BY_CHANNELS), Double.NaN);
            views.add(view.withPart(count == 1 ? part : (part + " " + v).strip()));
        }
    }

    private Layout layout(String where, StoredArray array) {
        if (array.calibration().scales().length == 1) {
            return options.layout()
                    .orElseGet(() -> Layout.CHANNELS_BY_SAMPLES.confirmed(
                            where, array.rows(), array.columns(), options, remarks));
        } else if (options.layout().orElse(null) == Layout.CHANNELS_BY_SAMPLES) {
            throw new InvalidInputException(where
                    + " has a scale for each column, so its columns are the channels. Leave out option 'layout'.");
        }
        return Layout.SAMPLES_BY_CHANNELS;
    }

    /** Views that share compressed bytes would each decode them all, every time they are opened. */
    private static StoredArray decodedOnce(StoredArray array) {
        ByteStore store = array.numbers().store();
        long end = array.start() + array.size() * array.numbers().width();
        if (store instanceof LoadedBytes loaded) {
            Limits.requireHeap(store.name(), end);
            store = loaded.loader().get();
        } else if (store instanceof CompressedBytes compressed
                && end < Runtime.getRuntime().maxMemory() / 8) {
            store = new CompressedBytes(store.name(), end, compressed.opener()).inflate();
        }
        return new StoredArray(
                array.name(),
                array.numbers().in(store),
                array.start(),
                array.shape(),
                array.fortranOrder(),
                array.calibration());
    }

    private long samples(StoredArray array) {
        return options.layout().orElse(null) == Layout.SAMPLES_BY_CHANNELS ? array.rows() : array.columns();
    }

    private static boolean isVector(StoredArray array) {
        return Arrays.stream(array.shape()).filter(length -> length > 1).count() <= 1;
    }

    /** Lists the largest first, since a long list is cut short. */
    private static String describe(List<StoredArray> arrays) {
        return Failures.list(arrays.stream()
                .sorted((a, b) -> Long.compare(b.size(), a.size()))
                .map(array -> array.name() + " (" + array.describeShape() + ")")
                .toList());
    }
}
