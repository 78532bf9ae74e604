package org.shica.formats.internal.eeg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Timeline.Event;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredBlocks;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;
import org.shica.formats.internal.time.Conditions;

/** Reads the raw data, epochs or evoked response in a FIF file, as stored, and the projectors beside them. */
public final class FifFile {
    static final int EVOKED = 104;
    static final int ASPECT = 105;

    private static final int RAW = 102;
    private static final int CONTINUOUS = 112;
    private static final int REFERENCE = 118;
    private static final int SHIELDED_RAW = 119;
    private static final int SHIELDED_ASPECT = 120;
    private static final int EPOCHS = 373;
    private static final int NEXT_FILE = 2;
    private static final int STANDARD_ERROR = 101;
    private static final int DENSE_MATRIX = 0x4000;

    private final Path path;
    private final ByteStore store;
    private final FifBlock root;
    private final FifChannels channels;
    private final FifTimes times;
    private final ReadWarnings remarks;

    private FifFile(Path path, ReadWarnings remarks) {
        this.path = path;
        this.remarks = remarks;
        store = CompressedBytes.ofFile(path);
        root = FifBlock.read(store, kind -> false);
        channels = FifChannels.of(root);
        times = new FifTimes(path, root, channels.info());
    }

    /** Reads the headers of a file, and of the files in which a split recording goes on. */
    public static Recording read(Path path, @Nullable String condition, ReadWarnings remarks) {
        try {
            FifFile file = new FifFile(path, remarks);
            Recording recording = file.recording(condition);
            List<Path> visited = new ArrayList<>(List.of(path));
            for (Optional<Path> next = file.next(); next.isPresent(); next = file.next()) {
                file = new FifFile(next.get(), remarks);
                Recording more = file.recording(condition);
                if (visited.contains(next.get()) || !more.channelNames().equals(recording.channelNames())) {
                    throw Failures.damaged(path, "it goes on in " + next.get() + ", which is not its continuation");
                }
                visited.add(next.get());
                recording = recording.followedBy(withOwnEvents(more, recording));
            }
            return recording;
        } catch (IndexOutOfBoundsException e) {
            throw Failures.damaged(path, "a tag is shorter than its kind requires");
        }
    }

    /** Each part of a split file may repeat the annotations of all. */
    private static Recording withOwnEvents(Recording part, Recording before) {
        List<Event> known = before.timeline().events();
        double shift = (double) before.samples();
        List<Event> own = part.timeline().events().stream()
                .filter(event -> known.stream()
                        .noneMatch(other -> other.name().equals(event.name())
                                && Math.abs(other.onset() - shift - event.onset()) < 0.5))
                .toList();
        return part.withTimeline(part.timeline().withEvents(own));
    }

    private Optional<Path> next() {
        return root.find(REFERENCE).stream()
                .filter(block -> block.integer(FifBlock.REFERENCE_ROLE).orElse(0) == NEXT_FILE)
                .flatMap(block -> block
                        .first(FifBlock.REFERENCE_FILE)
                        .map(Tag::text)
                        .or(() -> block.integer(FifBlock.REFERENCE_NUMBER).map(this::partName))
                        .stream())
                .map(name -> SidecarFiles.existing(path, SidecarFiles.sibling(path, name)))
                .findFirst();
    }

    /** Parts are named x.fif, x-1.fif, x-2.fif. */
    private String partName(int number) {
        String ending = number == 1 ? "(?:-0+)?" : "(?:-\\d+)?";
        return String.valueOf(path.getFileName())
                .replaceFirst("(?i)" + ending + "(\\.fif(?:\\.gz)?)$", "-" + number + "$1");
    }

    private Recording recording(@Nullable String condition) {
        List<FifBlock> data = root.find(RAW, CONTINUOUS, SHIELDED_RAW, EPOCHS, EVOKED);
        if (data.isEmpty() || channels.count() == 0) {
            throw new InvalidInputException(
                    path + " holds no raw data, epochs or evoked response. Give a FIF file with a recording.");
        }
        return switch (data.get(0).kind()) {
            case EPOCHS -> epochs(data.get(0));
            case EVOKED -> evoked(conditions(), condition);
            default -> raw(data.get(0));
        };
    }

    private Recording raw(FifBlock block) {
        List<Tag> buffers = block.all(FifBlock.DATA_BUFFER);
        Numbers numbers = numbers(buffers);
        if (buffers.get(0).type() == FifBlock.OLD_PACK) {
            throw Failures.damaged(path, "its raw data have a type that only averages have");
        }
        long sampleBytes = (long) channels.count() * numbers.width();
        long[] firsts = new long[buffers.size() + 1];
        for (int b = 0; b < buffers.size(); b++) {
            int size = buffers.get(b).size();
            if (size == 0 || size % sampleBytes != 0) {
                throw Failures.damaged(path, "a buffer does not hold a whole number of samples");
            }
            firsts[b + 1] = firsts[b] + size / sampleBytes;
        }

        long[] offsets = Signal.evenOffsets(store.name(), channels.count(), numbers.width());
        Signal signal = new Signal(
                numbers,
                offsets,
                sampleBytes,
                new StoredBlocks.Listed(starts(buffers), firsts),
                channels.calibration(true));
        return described(StoredFormat.FIF_RAW, "continuous", signal, channels, times.raw(block, firsts));
    }

    private Recording epochs(FifBlock block) {
        Signal signal = matrix(block.all(FifBlock.EPOCH), channels);
        long length = signal.blocks().remaining(0);
        int count = (int) (signal.samples() / length);
        return described(
                StoredFormat.FIF_EPOCHS,
                count + " epochs of " + length + " samples",
                signal,
                channels,
                times.epochs(block, count, length));
    }

    private record Condition(String name, FifBlock evoked, FifBlock aspect) {}

    private List<Condition> conditions() {
        List<Condition> conditions = new ArrayList<>();
        for (FifBlock evoked : root.find(EVOKED)) {
            for (FifBlock aspect : evoked.find(ASPECT, SHIELDED_ASPECT)) {
                if (aspect.integer(FifBlock.ASPECT_KIND).orElse(0) != STANDARD_ERROR) {
                    conditions.add(new Condition(evoked.text(FifBlock.COMMENT).trim(), evoked, aspect));
                }
            }
        }
        if (conditions.isEmpty()) {
            throw Failures.damaged(path, "its evoked response holds no average");
        }
        return conditions;
    }

    /** Returns the wanted conditions, one after another. */
    private Recording evoked(List<Condition> conditions, @Nullable String wanted) {
        List<String> names = conditions.stream().map(Condition::name).toList();
        List<Recording> chosen = Conditions.ofAverages(path, names, wanted, remarks).stream()
                .map(i -> evoked(conditions.get(i), new Epoch(names.get(i), names.size() > 1 ? i + 1 : 0, i)))
                .toList();
        if (chosen.stream()
                .anyMatch(one -> !one.channelNames().equals(chosen.get(0).channelNames())
                        || Double.compare(one.samplingRate(), chosen.get(0).samplingRate()) != 0)) {
            throw new InvalidInputException(path
                    + " has conditions that differ in their channels or rate. Choose one with option 'condition'.");
        }
        String layout = (chosen.size() > 1 ? "conditions " : "condition ")
                + Failures.list(chosen.stream()
                        .map(one -> Failures.quote(one.timing().epochs().get(0).condition()))
                        .toList());
        return chosen.stream().reduce(Recording::followedBy).orElseThrow().withLayout(layout);
    }

    private Recording evoked(Condition condition, Epoch label) {
        FifChannels own = channels.in(condition.evoked);
        List<Tag> data = condition.aspect.all(FifBlock.EPOCH);
        Signal signal =
                data.size() == own.count() && data.get(0).type() >>> 16 == 0 ? vectors(data, own) : matrix(data, own);
        return described(
                StoredFormat.FIF_EVOKED, "", signal, own, times.evoked(condition.evoked, label, signal.samples()));
    }

    /** Older files have a tag for each channel. */
    private Signal vectors(List<Tag> tags, FifChannels own) {
        Numbers numbers = numbers(tags);
        if (tags.stream().anyMatch(tag -> tag.size() != tags.get(0).size())) {
            throw Failures.damaged(path, "its channels differ in length");
        }
        boolean packed = tags.get(0).type() == FifBlock.OLD_PACK;
        int header = packed ? FifBlock.OLD_PACK_HEADER : 0;
        double[] scales = own.calibration(false).scales();
        double[] shifts = new double[scales.length];
        for (int c = 0; packed && c < scales.length; c++) {
            shifts[c] = scales[c] * tags.get(c).bytes().getFloat(0);
            scales[c] *= tags.get(c).bytes().getFloat(4);
        }
        StoredBlocks samples = StoredBlocks.one(header, (tags.get(0).size() - header) / numbers.width());
        return new Signal(numbers, starts(tags), numbers.width(), samples, new Calibration(scales, shifts));
    }

    private long[] starts(List<Tag> tags) {
        long[] starts = tags.stream().mapToLong(Tag::start).toArray();
        if (IntStream.range(1, starts.length).anyMatch(i -> starts[i] < starts[i - 1])) {
            throw new InvalidInputException(
                    path + " stores its samples out of order, which is not read. Save it again with MNE.");
        }
        return starts;
    }

    /** A matrix of [epochs by] channels by samples ends with its lengths, last axis first, and their number. */
    private Signal matrix(List<Tag> tags, FifChannels own) {
        Numbers numbers = numbers(tags);
        Tag tag = tags.get(0);
        ByteBuffer trailer = tag.bytes();
        int axes = trailer.getInt(12);
        if (tags.size() > 1 || tag.type() >>> 16 != DENSE_MATRIX || axes < 2 || axes > 3) {
            throw Failures.damaged(path, "its data are not one dense matrix");
        }
        long samples = trailer.getInt(12 - 4 * axes);
        long rows = trailer.getInt(16 - 4 * axes);
        long epochs = axes == 3 ? trailer.getInt(8) : 1;
        if (rows != own.count()
                || Limits.product(path, epochs, rows, samples, numbers.width()) + 4L * (axes + 1) != tag.size()) {
            throw Failures.damaged(path, "the shape of its data does not fit its channels");
        }
        long rowBytes = samples * numbers.width();
        StoredBlocks segments = new StoredBlocks.Even(tag.start(), epochs, samples, rows * rowBytes);
        return new Signal(
                numbers,
                Signal.evenOffsets(store.name(), rows, rowBytes),
                numbers.width(),
                segments,
                own.calibration(false));
    }

    private Numbers numbers(List<Tag> tags) {
        if (tags.isEmpty()
                || tags.stream().anyMatch(tag -> tag.type() != tags.get(0).type())) {
            throw Failures.damaged(path, "its samples are missing, or not all of one type");
        }
        NumberType type = switch (tags.get(0).type() & 0xffff) {
            case 2, 16, FifBlock.OLD_PACK -> NumberType.INT16;
            case 3 -> NumberType.INT32;
            case 4 -> NumberType.FLOAT32;
            case 5 -> NumberType.FLOAT64;
            default ->
                throw new InvalidInputException(path + " holds samples that are not real numbers. Save real data.");
        };
        return new Numbers(store, type, ByteOrder.BIG_ENDIAN);
    }

    private Recording described(StoredFormat format, String layout, Signal signal, FifChannels own, Timing timing) {
        double highPass = own.info()
                .first(FifBlock.HIGH_PASS)
                .map(tag -> (double) tag.bytes().getFloat(0))
                .filter(cutOff -> cutOff > 0)
                .orElse(0.0);
        return Recording.of(format, layout, signal, Double.NaN)
                .withChannels(own.describe().stream()
                        .map(channel -> channel.withHighPass(highPass))
                        .toList())
                .withProjectors(FifProjectors.read(path, own))
                .withTiming(timing);
    }
}
