package org.shica.cli.internal.worker;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.shica.Timeline.Event;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.ReadOptions;
import org.shica.formats.internal.io.ByteRange;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.RowTimes;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.time.Conditions;
import org.shica.formats.space.Projector;
import org.shica.formats.space.Space;

/** One run in shared memory, with what its Python object says of channels, time and space. */
record HeldRun(JsonObject run, ByteStore memory, ReadOptions options) {
    Recording read(ReadWarnings remarks) {
        if (run.has("averages")) {
            return chosenAverages(remarks);
        }
        Signal signal = signal();
        Recording recording = Recording.of(format(), "channels by samples", signal, rate())
                .withChannels(channels())
                .withProjectors(projectors())
                .withTiming(timing(signal.samples(), remarks).withEvents(events()));
        if (run.has("grid")) {
            return recording.withSpace(grid(run.object("grid"), signal.channels()));
        } else if (run.has("cifti")) {
            return recording.withSpace(new Space.Cifti(signal.channels(), run.string("cifti")));
        } else if (run.has("surfaces")) {
            List<Space.Surface> sides = run.objects("surfaces").stream()
                    .map(side -> new Space.Surface((int) side.integer("vertices"), side.string("structure")))
                    .toList();
            return recording.withSpace(
                    sides.size() == 1 ? sides.get(0) : new Space.Hemispheres(sides.get(0), sides.get(1)));
        }
        return recording;
    }

    ViewSource bare(String name) {
        Signal signal = signal();
        ViewInfo info = ViewInfo.of(name, signal.channels(), signal.samples());
        return new Bare(signal.numbers().type() == NumberType.FLOAT32 ? info.withSinglePrecision() : info, signal);
    }

    private record Bare(ViewInfo info, Signal signal) implements ViewSource {
        @Override
        public ViewReader open() {
            return signal.open();
        }

        @Override
        public boolean resident() {
            return true;
        }
    }

    /** Unlike a file's, all of the averages that the caller lists are meant. */
    private Recording chosenAverages(ReadWarnings remarks) {
        List<JsonObject> averages = run.objects("averages");
        List<String> conditions = averages.stream()
                .map(one -> one.object("average").string("condition"))
                .toList();
        return options.condition()
                .map(wanted -> Conditions.ofAverages(run.string("name"), conditions, wanted, remarks).stream()
                        .map(averages::get))
                .orElseGet(averages::stream)
                .map(one -> new HeldRun(one, memory, options).read(remarks))
                .reduce(Recording::followedBy)
                .orElseThrow();
    }

    private Signal signal() {
        NumberType type = NumberType.valueOf(run.string("type").toUpperCase(Locale.ROOT));
        long channels = run.integer("channels");
        long samples = run.integer("samples");
        ByteStore bytes =
                new ByteRange(run.string("name"), memory, run.integer("offset"), channels * samples * type.width());
        Numbers numbers = new Numbers(bytes, type, ByteOrder.nativeOrder());
        return run.bool("samples_first")
                ? Signal.multiplexed(numbers, 0, channels, samples)
                : Signal.byChannel(numbers, 0, channels, samples);
    }

    /** An image's events mean what those of its file would. */
    private StoredFormat format() {
        if (run.has("grid") || run.has("cifti")) {
            return run.has("grid") ? StoredFormat.NIFTI_1 : StoredFormat.CIFTI;
        }
        return run.has("surfaces") ? StoredFormat.GIFTI : StoredFormat.PYTHON;
    }

    private List<Projector> projectors() {
        return entries("projectors").stream()
                .map(one -> new Projector(
                        one.string("name"),
                        (int) one.integer("kind"),
                        one.bool("active"),
                        one.objects("vectors").stream()
                                .map(vector -> vector.numbers("weights"))
                                .toArray(double[][]::new)))
                .toList();
    }

    private double rate() {
        return run.has("rate") ? run.number("rate") : Double.NaN;
    }

    private List<Channel> channels() {
        return entries("described").stream()
                .map(channel -> new Channel(
                        channel.string("name"),
                        channel.has("type") ? channel.string("type") : "",
                        channel.has("unit") ? channel.string("unit") : "",
                        channel.has("bad") && channel.bool("bad"),
                        channel.has("position") ? channel.numbers("position") : new double[0],
                        run.has("high_pass") ? run.number("high_pass") : Double.NaN))
                .toList();
    }

    private Timing timing(long samples, ReadWarnings remarks) {
        String name = run.string("name");
        if (run.has("times")) {
            List<String> conditions = run.has("conditions") ? run.strings("conditions") : List.of();
            Timing timing = RowTimes.of(
                    name, run.numbers("times"), row -> conditions.isEmpty() ? "" : conditions.get(row), remarks);
            return run.has("trials") ? timing.withTrials(run.integers("trials")) : timing;
        } else if (run.has("average")) {
            return Timing.evoked(epoch(run.object("average"), DropLog.NONE), samples, run.number("start"), rate());
        }
        DropLog log = run.has("drop_log") ? dropLog(run.object("drop_log")) : DropLog.NONE;
        List<Epoch> epochs =
                entries("epochs").stream().map(epoch -> epoch(epoch, log)).toList();
        return epochs.isEmpty()
                ? Timing.continuous(samples, rate())
                : Timing.epochs(epochs, samples / epochs.size(), run.number("start"), rate());
    }

    private List<Event> events() {
        return entries("events").stream()
                .map(event -> new Event(event.string("name"), event.number("onset"), event.number("duration")))
                .toList();
    }

    private List<JsonObject> entries(String key) {
        return run.has(key) ? run.objects(key) : List.of();
    }

    private static Epoch epoch(JsonObject epoch, DropLog log) {
        return new Epoch(epoch.string("condition"), epoch.integer("code"), (int) epoch.integer("trial"), log);
    }

    private static DropLog dropLog(JsonObject log) {
        BitSet ignored = new BitSet();
        Arrays.stream(log.integers("ignored")).forEach(ignored::set);
        return new DropLog((int) log.integer("events"), ignored);
    }

    private static Space.Voxels grid(JsonObject grid, int voxels) {
        double[] affine = grid.numbers("affine");
        return new Space.Voxels(
                grid.integers("shape"),
                IntStream.range(0, 4)
                        .mapToObj(row -> Arrays.copyOfRange(affine, 4 * row, 4 * row + 4))
                        .toArray(double[][]::new),
                (int) grid.integer("affine_code"),
                IntStream.range(0, voxels).toArray(),
                (int) grid.integer("unit_code"));
    }
}
