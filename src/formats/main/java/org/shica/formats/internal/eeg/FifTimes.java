package org.shica.formats.internal.eeg;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Timeline.Event;
import org.shica.Timeline.Span;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.DropLog;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.signal.Timing.Epoch;

/** Reads the pauses, annotations, events and starts of a FIF file's data. */
record FifTimes(Path path, FifBlock root, FifBlock info) {
    private static final int EVENTS_BLOCK = 361;
    private static final int ANNOTATIONS_BLOCK = 3810;
    private static final int EVENT_BYTES = 12;
    private static final int INT = 3;
    private static final int FLOAT = 4;

    /** A start in single precision that is this close to a sample, in samples, means that sample. */
    private static final double ON_GRID = 1e-3;

    /** {@code firsts} has the first stored sample of each buffer, and then the number of samples. */
    Timing raw(FifBlock block, long[] firsts) {
        long origin = block.integer(FifBlock.FIRST_SAMPLE).orElse(0);
        List<Span> pauses = new ArrayList<>();
        long paused = 0;
        long skippedBuffers = 0;
        long skippedSamples = 0;
        int buffer = 0;
        for (Tag tag : block.tags()) {
            if (tag.kind() == FifBlock.DATA_SKIP) {
                skippedBuffers += count(tag);
            } else if (tag.kind() == FifBlock.DATA_SKIP_SAMPLES) {
                skippedSamples += count(tag);
            } else if (tag.kind() == FifBlock.DATA_BUFFER) {
                long skipped = skippedSamples + skippedBuffers * (firsts[buffer + 1] - firsts[buffer]);
                if (buffer == 0) {
                    origin += skipped;
                } else if (skipped > 0) {
                    pauses.add(new Span(0, skipped).shifted(firsts[buffer] + paused));
                    paused += skipped;
                }
                skippedBuffers = 0;
                skippedSamples = 0;
                buffer++;
            }
        }
        Timing timing = Timing.continuous(firsts[buffer], rate(info)).withPauses(pauses);
        return timing.withEvents(annotations(origin));
    }

    Timing epochs(FifBlock block, int count, long samples) {
        Optional<FifBlock> events = root.find(EVENTS_BLOCK).stream().findFirst();
        Optional<ByteBuffer> list =
                events.flatMap(found -> found.first(FifBlock.EVENT_LIST)).map(Tag::bytes);
        if (list.isPresent() && list.get().capacity() != (long) count * EVENT_BYTES) {
            throw Failures.damaged(path, "it does not have one event for each epoch");
        }
        Map<String, String> names = new HashMap<>();
        for (String entry :
                events.map(found -> found.text(FifBlock.COMMENT)).orElse("").split(";", -1)) {
            int colon = entry.lastIndexOf(':');
            if (colon > 0) {
                names.putIfAbsent(entry.substring(colon + 1), entry.substring(0, colon));
            }
        }
        List<String> reasons = reasons(block);
        int[] trials = selection(block, reasons, count);
        BitSet ignored = new BitSet();
        IntStream.range(0, reasons.size())
                .filter(event -> reasons.get(event).equals("\"IGNORED\""))
                .forEach(ignored::set);
        DropLog log = new DropLog(reasons.size(), ignored);
        List<Epoch> epochs = new ArrayList<>();
        for (int e = 0; e < count; e++) {
            int code = list.isPresent() ? list.get().getInt(EVENT_BYTES * e + 8) : 0;
            String number = list.isPresent() ? Integer.toString(code) : "";
            epochs.add(new Epoch(names.getOrDefault(number, number), code, trials[e], log));
        }
        return Timing.epochs(epochs, samples, start(block, rate(info)), rate(info));
    }

    Timing evoked(FifBlock block, Epoch condition, long samples) {
        double rate = rate(block) > 0 ? rate(block) : rate(info);
        return Timing.evoked(condition, samples, start(block, rate), rate);
    }

    /** The log has an entry for each event of the recording: empty if it was kept, else why it was not. */
    private static List<String> reasons(FifBlock block) {
        String log = block.text(FifBlock.DROP_LOG);
        return log.isEmpty()
                ? List.of()
                : List.of(log.replaceAll("\\s|^\\[\\s*\\[|]\\s*]$", "").split("],\\[", -1));
    }

    /** Returns each epoch's index among the recording's events. Old files tell it by their log alone. */
    private static int[] selection(FifBlock block, List<String> reasons, int count) {
        ByteBuffer stored = block.bytes(FifBlock.SELECTION);
        int[] kept = stored.capacity() > 0
                ? IntStream.range(0, stored.capacity() / Integer.BYTES)
                        .map(e -> stored.getInt(e * Integer.BYTES))
                        .toArray()
                : IntStream.range(0, reasons.size())
                        .filter(event -> reasons.get(event).isEmpty())
                        .toArray();
        return kept.length == count ? kept : IntStream.range(0, count).toArray();
    }

    /** Onsets are in seconds since the acquisition began, which was {@code origin} samples before the file's first. */
    private List<Event> annotations(long origin) {
        List<Event> events = new ArrayList<>();
        double rate = rate(info);
        for (FifBlock block : rate > 0 ? root.find(ANNOTATIONS_BLOCK) : List.<FifBlock>of()) {
            ByteBuffer onsets = block.bytes(FifBlock.ONSETS);
            ByteBuffer ends = block.bytes(FifBlock.ENDS);
            String[] names = block.text(FifBlock.COMMENT).split(":", -1);
            double lead = date(block) - date(info);
            for (int i = 0; i < onsets.capacity() / Float.BYTES; i++) {
                double onset = onsets.getFloat(i * Float.BYTES);
                events.add(new Event(
                        names[i].replace("{COLON}", ":"),
                        (onset + (Double.isNaN(lead) ? 0 : lead)) * rate - origin,
                        (ends.getFloat(i * Float.BYTES) - onset) * rate));
            }
        }
        return events;
    }

    /** Returns seconds since 1970, or NaN. */
    private static double date(FifBlock block) {
        Tag tag = block.first(FifBlock.DATE).orElse(null);
        if (tag == null || tag.type() == FLOAT) {
            return Double.NaN;
        }
        ByteBuffer parts = tag.bytes();
        return tag.type() == INT
                ? parts.getInt(0) + (tag.size() > 4 ? 1e-6 * parts.getInt(4) : 0)
                : parts.getDouble(0) + (tag.size() > 8 ? 1e-6 * parts.getDouble(8) : 0);
    }

    private static double start(FifBlock block, double rate) {
        double first = block.first(FifBlock.FIRST_TIME)
                .map(tag -> tag.bytes().getFloat(0) * rate)
                .orElse((double) block.integer(FifBlock.FIRST_SAMPLE).orElse(0));
        double start = (Math.abs(first - Math.rint(first)) < ON_GRID ? Math.rint(first) : first) / rate;
        return Double.isFinite(start) ? start : 0;
    }

    private static double rate(FifBlock block) {
        return block.first(FifBlock.SAMPLING_RATE)
                .map(tag -> tag.bytes().getFloat(0))
                .orElse(Float.NaN);
    }

    private int count(Tag skip) {
        int count = skip.bytes().getInt(0);
        if (count < 0) {
            throw Failures.damaged(path, "a pause has a negative length");
        }
        return count;
    }
}
