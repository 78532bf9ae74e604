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
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.ByteStore;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Segments;
import org.shica.formats.internal.signal.Signal;

/** Reads the raw data, epochs or evoked response in a FIF file, as stored: projectors are not applied. */
public final class FifFile {
    private static final int MEASUREMENT_INFO = 101;
    private static final int RAW = 102;
    private static final int EVOKED = 104;
    private static final int ASPECT = 105;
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
    private final ReadWarnings remarks;

    private FifFile(Path path, ReadWarnings remarks) {
        this.path = path;
        this.remarks = remarks;
        store = CompressedBytes.ofFile(path);
        root = FifBlock.read(store);
        FifBlock info = root.find(MEASUREMENT_INFO).stream().findFirst().orElse(root);
        channels = new FifChannels(info.all(FifBlock.CHANNEL), info);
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
                recording = recording.followedBy(more);
            }
            return recording;
        } catch (IndexOutOfBoundsException e) {
            throw Failures.damaged(path, "a tag is shorter than its kind requires");
        }
    }

    private Optional<Path> next() {
        return root.find(REFERENCE).stream()
                .filter(block -> block.first(FifBlock.REFERENCE_ROLE)
                                .map(role -> role.bytes().getInt(0))
                                .orElse(0)
                        == NEXT_FILE)
                .flatMap(block -> block.all(FifBlock.REFERENCE_FILE).stream())
                .map(name -> SidecarFiles.existing(path, SidecarFiles.sibling(path, name.text())))
                .findFirst();
    }

    private Recording recording(@Nullable String condition) {
        List<FifBlock> data = root.find(RAW, CONTINUOUS, SHIELDED_RAW, EPOCHS, EVOKED);
        if (data.isEmpty() || channels.count() == 0) {
            throw new InvalidInputException(
                    path + " holds no raw data, epochs or evoked response. Give a FIF file with a recording.");
        }
        return switch (data.get(0).kind()) {
            case EPOCHS -> epochs(data.get(0));
            case EVOKED -> evoked(chosen(conditions(), condition));
            default -> raw(data.get(0));
        };
    }

    private Recording raw(FifBlock block) {
        List<Tag> buffers = block.all(FifBlock.DATA_BUFFER);
        Numbers numbers = numbers(buffers);
        long sampleBytes = (long) channels.count() * numbers.width();
        long[] firsts = new long[buffers.size() + 1];
        for (int b = 0; b < buffers.size(); b++) {
            int size = buffers.get(b).size();
            if (size == 0 || size % sampleBytes != 0) {
                throw Failures.damaged(path, "a buffer does not hold a whole number of samples");
            }
            firsts[b + 1] = firsts[b] + size / sampleBytes;
        }
        long[] starts = buffers.stream().mapToLong(Tag::start).toArray();
        if (block.all(FifBlock.DATA_SKIP).stream()
                .anyMatch(skip -> skip.start() > starts[0] && skip.start() < starts[starts.length - 1])) {
            remarks.warn(path, "the acquisition paused, and the samples before and after each pause were joined.");
        }
        long[] offsets = Signal.evenOffsets(store.name(), channels.count(), numbers.width());
        Signal signal = new Signal(
                numbers, offsets, sampleBytes, new Segments.Listed(starts, firsts), channels.calibration(true));
        return described("FIF raw", "continuous", signal, channels);
    }

    private Recording epochs(FifBlock block) {
        Signal signal = matrix(block.all(FifBlock.EPOCH), channels);
        long length = signal.segments().remaining(0);
        return described(
                "FIF epochs", signal.samples() / length + " epochs of " + length + " samples", signal, channels);
    }

    private record Condition(String name, FifBlock evoked, FifBlock aspect) {}

    private List<Condition> conditions() {
        List<Condition> conditions = new ArrayList<>();
        for (FifBlock evoked : root.find(EVOKED)) {
            for (FifBlock aspect : evoked.find(ASPECT, SHIELDED_ASPECT)) {
                if (aspect.first(FifBlock.ASPECT_KIND)
                                .map(kind -> kind.bytes().getInt(0))
                                .orElse(0)
                        != STANDARD_ERROR) {
                    conditions.add(new Condition(
                            evoked.first(FifBlock.COMMENT)
                                    .map(Tag::text)
                                    .orElse("")
                                    .trim(),
                            evoked,
                            aspect));
                }
            }
        }
        if (conditions.isEmpty()) {
            throw Failures.damaged(path, "its evoked response holds no average");
        }
        return conditions;
    }

    private Condition chosen(List<Condition> conditions, @Nullable String wanted) {
        String all = Failures.list(IntStream.range(0, conditions.size())
                .mapToObj(i -> i + " " + Failures.quote(conditions.get(i).name))
                .toList());
        if (wanted == null) {
            if (conditions.size() > 1) {
                remarks.warn(
                        path, "the first of several conditions was read: " + all + ". Choose one with --condition.");
            }
            return conditions.get(0);
        }
        return conditions.stream()
                .filter(condition -> condition.name.equalsIgnoreCase(wanted))
                .findFirst()
                .or(() -> wanted.matches("\\d{1,9}")
                        ? conditions.stream().skip(Integer.parseInt(wanted)).findFirst()
                        : Optional.empty())
                .orElseThrow(() -> new InvalidInputException(path + " has no condition \"" + wanted
                        + "\". Give --condition the number or name of one of: " + all + "."));
    }

    private Recording evoked(Condition condition) {
        List<Tag> local = condition.evoked.all(FifBlock.CHANNEL);
        FifChannels own = local.isEmpty() ? channels : new FifChannels(local, channels.info());
        List<Tag> data = condition.aspect.all(FifBlock.EPOCH);
        Signal signal =
                data.size() == own.count() && data.get(0).type() >>> 16 == 0 ? vectors(data, own) : matrix(data, own);
        return described("FIF evoked", "condition " + Failures.quote(condition.name), signal, own);
    }

    /** Older files have a tag for each channel. */
    private Signal vectors(List<Tag> tags, FifChannels own) {
        Numbers numbers = numbers(tags);
        if (tags.stream().anyMatch(tag -> tag.size() != tags.get(0).size())) {
            throw Failures.damaged(path, "its channels differ in length");
        }
        Segments samples = Segments.one(0, tags.get(0).size() / numbers.width());
        return new Signal(
                numbers,
                tags.stream().mapToLong(Tag::start).toArray(),
                numbers.width(),
                samples,
                own.calibration(false));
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
        Segments segments = new Segments.Even(tag.start(), epochs, samples, rows * rowBytes);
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
            case 2, 16 -> NumberType.INT16;
            case 3 -> NumberType.INT32;
            case 4 -> NumberType.FLOAT32;
            case 5 -> NumberType.FLOAT64;
            default ->
                throw new InvalidInputException(path + " holds samples that are not real numbers. Save real data.");
        };
        return new Numbers(store, type, ByteOrder.BIG_ENDIAN);
    }

    private static Recording described(String format, String layout, Signal signal, FifChannels own) {
        double rate = own.info()
                .first(FifBlock.SAMPLING_RATE)
                .map(tag -> tag.bytes().getFloat(0))
                .orElse(Float.NaN);
        return Recording.of(format, layout, signal, rate).withChannels(own.describe());
    }
}
