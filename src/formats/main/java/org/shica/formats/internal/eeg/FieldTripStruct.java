package org.shica.formats.internal.eeg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.io.LoadedBytes;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.io.NaturalOrder;
import org.shica.formats.internal.matlab.MatFile;
import org.shica.formats.internal.matlab.MatValue;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredArray;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.signal.Values;

/** Reads FieldTrip's raw and timelock structures: channels in {@code label}, seconds in {@code time}, and the values. */
public final class FieldTripStruct {
    /** The fields that may hold the values. Trials say more than their average. */
    private static final List<String> DATA = List.of("trial", "individual", "avg");

    private static final double RATE_TOLERANCE = 1e-3;

    private final Path file;
    private final String name;
    private final Map<String, MatValue> fields;
    private final String data;
    private final List<String> labels;

    /** The value of channel c at sample t is number {@code first + c * channelStep + t * timeStep} of the array. */
    private record Trial(StoredArray array, long first, long channelStep, long timeStep, int samples) {}

    private FieldTripStruct(Path file, String name, Map<String, MatValue> fields, String data) {
        this.file = file;
        this.name = name;
        this.fields = fields;
        this.data = data;
        this.labels = texts(fields.get("label"));
    }

    /** Returns the structures among a file's variables whose values are wanted, by their names as arrays. */
    public static List<FieldTripStruct> find(Path file, Map<String, MatValue> variables, Predicate<String> wanted) {
        List<FieldTripStruct> found = new ArrayList<>();
        MatFile.walk(variables, (name, value) -> {
            Map<String, MatValue> fields = fields(value);
            if (texts(fields.get("label")).isEmpty() || !fields.containsKey("time") || fields.containsKey("freq")) {
                return true;
            }
            DATA.stream()
                    .filter(data -> isWanted(MatFile.field(name, data), fields.get(data), wanted))
                    .findFirst()
                    .ifPresent(data -> found.add(new FieldTripStruct(file, name, fields, data)));
            return false;
        });
        found.sort((a, b) -> NaturalOrder.compare(a.name, b.name));
        return found;
    }

    private static boolean isWanted(String name, @Nullable MatValue value, Predicate<String> wanted) {
        return value instanceof MatValue.Cells trials
                ? !trials.cells().isEmpty()
                        && IntStream.rangeClosed(1, trials.cells().size())
                                .allMatch(e -> wanted.test(name + "{" + e + "}"))
                : value instanceof MatValue.Numeric && wanted.test(name);
    }

    /** Returns the structure's name in its file. */
    public String name() {
        return name;
    }

    /** Returns one recording, or one for each subject of a grand average. {@code only} says that the file has no others. */
    public List<Recording> recordings(boolean only, ReadWarnings remarks) {
        List<Trial> trials = trials();
        String part = only ? "" : name;
        if (!data.equals("individual") && !dimord().contains("subj")) {
            return List.of(recording(trials, only, remarks).withPart(part));
        }
        double[] values = stored(trials.get(0).array);
        return IntStream.range(0, trials.size())
                .mapToObj(v -> {
                    Trial own = trials.get(v);
                    MemoryBytes memory = new MemoryBytes(file.toString());
                    append(own, values, type(trials), memory);
                    return described(signal(memory, List.of(own)), timing(List.of(own), true, remarks))
                            .withPart(trials.size() == 1 ? part : (part + " " + v).strip());
                })
                .toList();
    }

    private Recording recording(List<Trial> trials, boolean only, ReadWarnings remarks) {
        Timing timing = timing(trials, data.equals("avg"), remarks);
        Trial first = trials.get(0);
        if (trials.size() == 1 && first.channelStep == 1 && first.timeStep == labels.size()) {
            return described(
                    Signal.multiplexed(first.array.numbers(), first.array.start(), labels.size(), first.samples),
                    timing);
        }
        long bytes = Limits.product(
                file, labels.size(), timing.timeline().samples(), type(trials).width());
        ByteStore store = only && bytes > LoadedBytes.SMALL
                ? new LoadedBytes(file.toString(), bytes, loader(file, MatFile.field(name, data)))
                : packed();
        return described(signal(store, trials), timing);
    }

    /** Holds nothing of the file, so that subjects take turns in memory. */
    private static Supplier<MemoryBytes> loader(Path file, String array) {
        return () ->
                find(file, MatFile.variables(file), name -> name.equals(array) || name.startsWith(array + "{")).stream()
                        .findFirst()
                        .orElseThrow(() -> Failures.damaged(file, "it changed while it was being read"))
                        .packed();
    }

    private Signal signal(ByteStore store, List<Trial> trials) {
        return Signal.multiplexed(
                new Numbers(store, type(trials), ByteOrder.BIG_ENDIAN),
                0,
                labels.size(),
                trials.stream().mapToLong(Trial::samples).sum());
    }

    private Recording described(Signal signal, Timing timing) {
        String layout = switch (timing.kind()) {
            case EPOCHS -> timing.epochs().size() + " trials";
            case EVOKED -> "average";
            default -> "continuous";
        };
        return Recording.of(StoredFormat.MAT, "FieldTrip, " + layout, signal, Double.NaN)
                .withChannels(channels())
                .withTiming(timing);
    }

    private List<Trial> trials() {
        if (fields.get(data) instanceof MatValue.Cells cells) {
            return cells.cells().stream()
                    .flatMap(cell -> trials(cell, List.of("chan", "time")))
                    .toList();
        }
        return trials(fields.get(data), dimord()).toList();
    }

    /** A structure with both trials and their average has the {@code dimord} of one of them. */
    private Stream<Trial> trials(@Nullable MatValue value, List<String> dimord) {
        if (!(value instanceof MatValue.Numeric numeric)) {
            throw inconsistent("a trial is empty, or no matrix of real numbers");
        }
        StoredArray array = numeric.array();
        long[] shape = array.shape();
        List<String> axes = new ArrayList<>(dimord);
        axes.replaceAll(axis -> axis.equals("subj") ? "rpt" : axis);
        if (shape.length == 2) {
            axes.remove("rpt");
        } else if (!axes.contains("rpt")) {
            axes.add(0, "rpt");
        }
        int chan = axes.indexOf("chan");
        int time = axes.indexOf("time");
        int rpt = axes.indexOf("rpt");
        if (shape.length > 3 || axes.size() != shape.length || chan < 0 || time < 0 || shape[chan] != labels.size()) {
            throw inconsistent(data + " is " + array.describeShape() + ", which is not " + String.join("_", axes)
                    + " with the " + labels.size() + " channels of label");
        }
        long[] steps = {1, shape[0], shape[0] * shape[1]};
        int samples = Limits.atMost(file, shape[time], Limits.ARRAY_LENGTH, "samples in a trial");
        return IntStream.range(0, rpt < 0 ? 1 : Limits.atMost(file, shape[rpt], Limits.ARRAYS, "trials"))
                .mapToObj(e -> new Trial(array, rpt < 0 ? 0 : e * steps[rpt], steps[chan], steps[time], samples));
    }

    private List<String> dimord() {
        return List.of(texts(fields.get("dimord")).stream()
                .findFirst()
                .orElse("chan_time")
                .split("_", -1));
    }

    /** Returns the trials one after another, with each sample's channels side by side. */
    private MemoryBytes packed() {
        List<Trial> trials = trials();
        NumberType type = type(trials);
        MemoryBytes memory = new MemoryBytes(file.toString());
        double[] values = {};
        for (Trial trial : trials) {
            values = trial.first == 0 ? stored(trial.array) : values;
            append(trial, values, type, memory);
        }
        return memory;
    }

    private void append(Trial trial, double[] values, NumberType type, MemoryBytes memory) {
        ByteBuffer sample = ByteBuffer.allocate(labels.size() * type.width());
        for (int t = 0; t < trial.samples; t++) {
            for (int c = 0; c < labels.size(); c++) {
                double value = values[(int) (trial.first + c * trial.channelStep + t * trial.timeStep)];
                if (type == NumberType.FLOAT32) {
                    sample.putFloat((float) value);
                } else {
                    sample.putDouble(value);
                }
            }
            memory.append(sample.flip());
            sample.clear();
        }
    }

    private static double[] stored(StoredArray array) {
        return Values.of(new StoredArray("", array.numbers(), array.start(), new long[] {array.size()}, false));
    }

    private static NumberType type(List<Trial> trials) {
        return trials.stream().allMatch(trial -> trial.array.numbers().type() == NumberType.FLOAT32)
                ? NumberType.FLOAT32
                : NumberType.FLOAT64;
    }

    /** One trial that starts before its event is a response, and any other a continuous recording. */
    private Timing timing(List<Trial> trials, boolean average, ReadWarnings remarks) {
        List<double[]> times = times(trials);
        double rate = rate(times.get(0), remarks);
        double start = times.get(0)[0];
        if (trials.size() == 1) {
            return average || start < 0
                    ? Timing.evoked(new Epoch("", 0, 0), trials.get(0).samples, start, rate)
                    : Timing.continuous(trials.get(0).samples, rate);
        }
        List<Epoch> epochs = epochs(trials.size(), remarks);
        List<Segment> segments = IntStream.range(0, trials.size())
                .mapToObj(e -> new Segment(
                        0, trials.get(e).samples, times.get(e)[0], epochs.get(e).condition()))
                .toList();
        return new Timing(Timing.Kind.EPOCHS, new Timeline(rate, segments, List.of(), List.of()), epochs);
    }

    /** The field has a cell or a row for each trial, or one row for all. */
    private List<double[]> times(List<Trial> trials) {
        int length = trials.get(0).samples;
        double[] rows = numbers(fields.get("time"));
        List<double[]> times = fields.get("time") instanceof MatValue.Cells cells
                ? cells.cells().stream().map(FieldTripStruct::numbers).toList()
                : IntStream.range(0, trials.size())
                        .mapToObj(e -> rows.length == (long) trials.size() * length
                                ? Arrays.copyOfRange(rows, e * length, (e + 1) * length)
                                : rows)
                        .toList();
        if (times.size() != trials.size()
                || IntStream.range(0, times.size())
                        .anyMatch(e ->
                                times.get(e).length != trials.get(e).samples || !Double.isFinite(times.get(e)[0]))) {
            throw inconsistent("time does not give a time for each sample of " + data);
        }
        return times;
    }

    /** FieldTrip has deprecated {@code fsample}, and then takes the rate from the times. */
    private double rate(double[] times, ReadWarnings remarks) {
        double[] stated = numbers(fields.get("fsample"));
        // Single precision drops what rounding added to the times.
        double implied = (float) ((times.length - 1) / (times[times.length - 1] - times[0]));
        if (stated.length == 0) {
            return implied;
        } else if (Math.abs(implied / stated[0] - 1) > RATE_TOLERANCE) {
            remarks.warn(
                    file,
                    "took fsample, " + Failures.number(stated[0]) + " Hz, though the times rise as at "
                            + Failures.number(implied) + " Hz. Correct one, or give option 'sampling-rate'.");
        }
        return stated[0];
    }

    /** The first column of {@code trialinfo} is the event's code, as for MNE. */
    private List<Epoch> epochs(int count, ReadWarnings remarks) {
        double[] info = numbers(fields.get("trialinfo"));
        double[] codes = info.length > 0 && info.length % count == 0
                ? IntStream.range(0, count)
                        .mapToDouble(e -> info[e * (info.length / count)])
                        .toArray()
                : new double[] {Double.NaN};
        boolean coded = Arrays.stream(codes).allMatch(code -> code == Math.rint(code));
        if (!coded && fields.containsKey("trialinfo")) {
            remarks.warn(
                    file,
                    "has no whole number for each trial in the first column of trialinfo, so trials are paired in their"
                            + " order. Save trialinfo as a matrix that starts with the events' codes.");
        }
        return IntStream.range(0, count)
                .mapToObj(e ->
                        coded ? new Epoch(Long.toString((long) codes[e]), (long) codes[e], e) : new Epoch("", 0, e))
                .toList();
    }

    /** Types come from the header and the sensors, where those were kept, and else from the names. */
    private List<Channel> channels() {
        Map<String, String> stated = new HashMap<>();
        for (String source : List.of("hdr", "elec", "grad")) {
            List<String> names = texts(fields(fields.get(source)).get("label"));
            List<String> types = texts(fields(fields.get(source)).get("chantype"));
            for (int c = 0; c < Math.min(names.size(), types.size()); c++) {
                if (!types.get(c).matches("unknown|")) {
                    stated.put(names.get(c), types.get(c).toLowerCase(Locale.ROOT));
                }
            }
        }
        return labels.stream()
                .map(label -> Channel.of(label, type(label, stated.getOrDefault(label, "")), "")
                        .withHighPass(stated.containsKey(label) ? 0 : Double.NaN))
                .toList();
    }

    /** Readers call every channel of an EEG file eeg, so there the name has the last word. */
    private static String type(String label, String stated) {
        return switch (stated) {
            case "" -> label.startsWith("MEG") ? "" : Electrodes.typeOf(label);
            case "eeg" -> Electrodes.typeOf(label);
            case "meg", "megmag", "meggrad", "megaxial" -> "mag";
            case "megplanar", "megcombined" -> "grad";
            case "nirs" -> "fnirs";
            case "lfp", "ieeg" -> "seeg";
            default -> stated.contains("trigger") ? "stim" : stated;
        };
    }

    private InvalidInputException inconsistent(String cause) {
        return new InvalidInputException(
                file + (name.isEmpty() ? "" : " (" + name + ")") + " is not a consistent FieldTrip structure: " + cause
                        + ". Check it with ft_checkdata, and save it again.");
    }

    private static Map<String, MatValue> fields(@Nullable MatValue value) {
        return value instanceof MatValue.Structs structs && structs.elements().size() == 1
                ? structs.elements().get(0)
                : Map.of();
    }

    private static List<String> texts(@Nullable MatValue value) {
        if (value instanceof MatValue.Cells cells) {
            return cells.cells().stream()
                    .map(cell -> String.join("", texts(cell)))
                    .toList();
        }
        return value instanceof MatValue.Text text ? List.of(text.text().strip()) : List.of();
    }

    /** Returns a matrix row by row. */
    private static double[] numbers(@Nullable MatValue value) {
        return value instanceof MatValue.Numeric numeric ? Values.of(numeric.array()) : new double[0];
    }
}
