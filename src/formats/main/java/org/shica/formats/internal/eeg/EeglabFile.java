package org.shica.formats.internal.eeg;

import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.Timeline.Event;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.matlab.MatFile;
import org.shica.formats.internal.matlab.MatValue;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.CutOffs;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.signal.Values;

/** Reads EEGLAB: a MAT file with the fields of the EEG struct, and the microvolts either inside or in a .fdt. */
public final class EeglabFile {
    private static final Set<String> TYPES = Set.of("seeg", "ecog", "dbs", "eog", "ecg", "emg", "stim", "resp", "misc");

    private static final int MAX_EPOCHS = 10_000_000;

    /** The lower edge of a filter in the history, given by its name or its place. */
    private static final Pattern HIGH_PASS =
            CutOffs.after("pop_eegfilt(?:new)?\\(\\s*\\w+\\s*,\\s*(?:'locutoff'\\s*,\\s*)?");

    private EeglabFile() {}

    /** Reads the dataset. Epochs follow one another in one run. */
    public static Recording read(Path file, ReadWarnings remarks) {
        Map<String, MatValue> fields = MatFile.variables(file);
        if (fields.get("EEG") instanceof MatValue.Structs struct
                && struct.elements().size() == 1) {
            fields = struct.elements().get(0);
        }
        long channels = (long) number(fields, "nbchan");
        long epochs = Limits.atMost(file, Math.max(1, (long) number(fields, "trials")), MAX_EPOCHS, "epochs");
        long length = (long) number(fields, "pnts");
        if (channels < 1 || length < 1 || !fields.containsKey("data")) {
            throw new InvalidInputException(file
                    + " is not an EEGLAB dataset: it lacks nbchan, pnts or data. Save one dataset with pop_saveset.");
        }
        Signal signal = signal(file, fields, channels, Limits.product(file, epochs, length), remarks);
        // A comma parts the arguments here, and is no decimal one.
        double highPass = CutOffs.highest(HIGH_PASS, text(fields, "history").replace(",", ", "));
        List<Channel> described = fields.get("chanlocs") instanceof MatValue.Structs locations
                        && locations.elements().size() == channels
                ? locations.elements().stream()
                        .map(location -> channel(location).withHighPass(highPass))
                        .toList()
                : List.of();
        String layout = epochs > 1 ? epochs + " epochs of " + length + " samples" : "continuous";
        return Recording.of(StoredFormat.EEGLAB, layout, signal.calibrated(Calibration.uniform(1e-6, 0)), Double.NaN)
                .withChannels(described)
                .withTiming(
                        epochs > 1 || number(fields, "xmin") < 0
                                ? epochs(fields, (int) epochs, length)
                                : continuous(fields, length));
    }

    /** A boundary lies between two samples, and its duration is the number of samples that were cut out there. */
    private static Timing continuous(Map<String, MatValue> fields, long samples) {
        Breaks breaks = new Breaks(samples, number(fields, "srate"));
        List<Event> events = new ArrayList<>();
        for (Map<String, MatValue> entry : events(fields)) {
            Event event = event(entry);
            if (event.name().equalsIgnoreCase("boundary") || event.name().equals("-99")) {
                breaks.add((long) Math.ceil(event.onset()), event.duration() > 0 ? event.duration() : Double.NaN);
            } else {
                events.add(event);
            }
        }
        return breaks.timing(events);
    }

    /** An epoch is named by its event nearest to time 0. Latencies count through all epochs. */
    private static Timing epochs(Map<String, MatValue> fields, int count, long length) {
        double rate = number(fields, "srate");
        double first = Math.rint(number(fields, "xmin") * rate);
        double zero = Double.isFinite(first) ? -first : 0;
        List<Epoch> epochs = new ArrayList<>(
                IntStream.range(0, count).mapToObj(e -> new Epoch("", 0, e)).toList());
        // MNE may export the numbers that the epochs had before some were dropped, counted from 0.
        double[] numbers = events(fields).stream()
                .mapToDouble(entry -> number(entry, "epoch"))
                .distinct()
                .sorted()
                .toArray();
        double[] originals = new double[count];
        Arrays.fill(originals, Double.NaN);
        double[] nearest = new double[count];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        for (Map<String, MatValue> entry : events(fields)) {
            Event event = event(entry);
            double stated = numbers.length == count
                    ? Arrays.binarySearch(numbers, number(entry, "epoch"))
                    : number(entry, "epoch") - 1;
            int e = (int) (Double.isNaN(stated) ? Math.floor(event.onset() / length) : stated);
            double distance = Math.abs(event.onset() - zero - e * length);
            if (e >= 0 && e < count && distance < nearest[e]) {
                nearest[e] = distance;
                epochs.set(e, new Epoch(event.name(), 0, e));
                originals[e] = number(entry, "urevent") - 1;
            }
        }
        double start = rate > 0 ? -zero / rate : 0;
        if (count == 1) {
            return Timing.evoked(epochs.get(0), length, start, rate);
        }
        // EEGLAB itself numbers them from 1 without gaps, and places their events within the stored samples.
        boolean exported = numbers.length == count
                && (numbers[0] != 1
                        || numbers[count - 1] != count
                        || Arrays.stream(nearest).anyMatch(distance -> distance >= length));
        return asInOriginal(epochs, originals, fields)
                .map(placed -> Timing.epochs(placed, length, start, rate))
                .orElseGet(() -> Timing.epochs(epochs, length, start, rate)
                        .withTrials(Arrays.stream(exported ? numbers : new double[0])
                                .mapToInt(number -> (int) number)
                                .toArray()));
    }

    /**
     * Numbers the epochs among the original events of their types, which {@code urevent} keeps when some are rejected.
     *
     * @param originals the index there of each epoch's event
     */
    private static Optional<List<Epoch>> asInOriginal(
            List<Epoch> epochs, double[] originals, Map<String, MatValue> fields) {
        List<String> types = fields.get("urevent") instanceof MatValue.Structs all
                ? all.elements().stream().map(entry -> event(entry).name()).toList()
                : List.of();
        if (!Arrays.stream(originals).allMatch(index -> index >= 0 && index < types.size())) {
            return Optional.empty();
        }
        Set<String> locking = Arrays.stream(originals)
                .mapToObj(index -> types.get((int) index))
                .collect(Collectors.toSet());
        int[] trials = IntStream.range(0, types.size())
                .filter(index -> locking.contains(types.get(index)))
                .toArray();
        DropLog log = new DropLog(trials.length, new BitSet());
        return Optional.of(IntStream.range(0, epochs.size())
                .mapToObj(e ->
                        new Epoch(epochs.get(e).condition(), 0, Arrays.binarySearch(trials, (int) originals[e]), log))
                .toList());
    }

    private static List<Map<String, MatValue>> events(Map<String, MatValue> fields) {
        return fields.get("event") instanceof MatValue.Structs structs
                ? structs.elements().stream()
                        .filter(entry -> Double.isFinite(number(entry, "latency")))
                        .toList()
                : List.of();
    }

    private static Event event(Map<String, MatValue> entry) {
        double code = number(entry, "type");
        String name = Double.isFinite(code)
                ? BigDecimal.valueOf(code).stripTrailingZeros().toPlainString()
                : text(entry, "type");
        double duration = number(entry, "duration");
        return new Event(name, number(entry, "latency") - 1, duration > 0 ? duration : 0);
    }

    private static Signal signal(
            Path file, Map<String, MatValue> fields, long channels, long samples, ReadWarnings remarks) {
        long size = Limits.product(file, channels, samples);
        if (fields.get("data") instanceof MatValue.Numeric inside
                && inside.array().size() == size
                && inside.array().shape()[0] == channels) {
            return Signal.multiplexed(inside.array().numbers(), inside.array().start(), channels, samples);
        } else if (fields.get("data") instanceof MatValue.Text name) {
            FileBytes data = new FileBytes(SidecarFiles.dataFile(file, name.text(), remarks));
            Numbers numbers = new Numbers(data, NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN);
            if (data.size() > size * Float.BYTES) {
                throw Failures.damaged(data.name(), "it is longer than " + file + " describes");
            }
            // Early versions wrote a transposed .dat instead.
            return name.text().endsWith(".dat")
                    ? Signal.byChannel(numbers, 0, channels, samples)
                    : Signal.multiplexed(numbers, 0, channels, samples);
        }
        throw Failures.damaged(file, "its data do not have the shape that nbchan, pnts and trials give");
    }

    /** EEGLAB's X points to the nose and its Y to the left ear. */
    private static Channel channel(Map<String, MatValue> location) {
        String name = text(location, "labels");
        String stated = text(location, "type").toLowerCase(Locale.ROOT);
        String type = TYPES.contains(stated) ? stated : Electrodes.typeOf(stated);
        double[] position = {-number(location, "Y"), number(location, "X"), number(location, "Z")};
        return Channel.of(name, type.equals("eeg") ? Electrodes.typeOf(name) : type, "V")
                .at(Arrays.stream(position).allMatch(Double::isFinite) ? position : new double[0]);
    }

    private static String text(Map<String, MatValue> fields, String name) {
        return fields.get(name) instanceof MatValue.Text text ? text.text().strip() : "";
    }

    private static double number(Map<String, MatValue> fields, String name) {
        return fields.get(name) instanceof MatValue.Numeric numeric
                        && numeric.array().size() == 1
                ? Values.of(numeric.array())[0]
                : Double.NaN;
    }
}
