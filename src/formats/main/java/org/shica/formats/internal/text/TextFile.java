package org.shica.formats.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Rounding;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredBlocks;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;

/** One table of numbers, read into memory. It tells the channels from times, counters and labels. */
public final class TextFile {
    /** A line with this many cells, most of them numbers, is no part of a note or a list. */
    private static final int MANY_CELLS = 8;

    private static final int PEEKED_LINES = 4;

    private final boolean rowsAreSamples;
    private final ReadWarnings remarks = new ReadWarnings();
    private final Optional<Opening> opening;
    private final Recording recording;

    /**
     * A first row of whole numbers that was taken for a sample. It is a header if other tables start with it too.
     *
     * @param quoted the file, the line and its text
     */
    record Opening(List<Double> labels, List<String> second, String quoted) {}

    /** {@code hasHeader} settles whether a first row of numbers names the columns. */
    TextFile(Path file, boolean rowsAreSamples, Optional<Boolean> hasHeader) {
        this.rowsAreSamples = rowsAreSamples;
        TableHead head = new TableHead(file, hasHeader);
        if (!head.hasNumbers()) {
            throw new InvalidInputException(file
                    + (head.isEmpty()
                            ? " is empty. Give a file with data."
                            : " holds no rows of numbers. Leave it out or, if it lists channels, give it"
                                    + " with option 'channel-names'."));
        }
        boolean unsettled =
                hasHeader.isEmpty() && head.header().isEmpty() && head.data().size() > 1;
        List<Double> labels = unsettled ? head.firstRowAsLabels() : List.of();
        opening = labels.size() > 3
                ? Optional.of(new Opening(labels, head.data().get(1).cells(), head.quotedFirstRow()))
                : Optional.empty();
        TableBody body = new TableBody(file, head, rowsAreSamples, remarks);
        recording = rowsAreSamples ? columnsAsChannels(file, head, body) : rowsAsChannels(file, head, body);
    }

    /** Returns whether a file has lines but no numbers, as notes and lists of names do. */
    public static boolean isProse(Path file) {
        List<String> lines = new ArrayList<>();
        TextRows.scan(
                file,
                '\t',
                TextRows.HEAD_BYTES,
                true,
                0,
                row -> lines.add(String.join(" ", row.cells())) && lines.size() < PEEKED_LINES);
        return !lines.isEmpty()
                && !lines.get(0).chars().allMatch(c -> "0123456789.eE+-,; ".indexOf(c) >= 0)
                && !holdsManyNumbers(lines.get(lines.size() - 1))
                && !new TableHead(file, Optional.of(false)).hasNumbers();
    }

    Recording recording() {
        return recording;
    }

    ReadWarnings remarks() {
        return remarks;
    }

    Optional<Opening> opening() {
        return opening;
    }

    private static boolean holdsManyNumbers(String line) {
        String[] cells = line.split("[,; ]+", MANY_CELLS + 1);
        NumberCell number = new NumberCell('.');
        return cells.length > MANY_CELLS && Arrays.stream(cells, 1, MANY_CELLS).allMatch(number::parse);
    }

    private Recording columnsAsChannels(Path file, TableHead head, TableBody body) {
        boolean headed = !head.header().isEmpty();
        Signal all = Signal.multiplexed(body.numbers, 0, head.width(), body.rowCount());
        TableClock clock = new TableClock(file, all, body.conditions, remarks);
        List<Integer> kept = new ArrayList<>();
        for (int c = 0; c < head.width(); c++) {
            Series column = body.columns.get(c);
            String name = column.name().isEmpty() ? "column " + (c + 1) : "the column " + Failures.quote(column.name());
            if (head.isLabel(c)) {
                remarks.note(file, "left out " + name + ", which holds text.");
            } else if (column.isClock(kept.isEmpty())
                    || (headed && column.name().isEmpty() && !column.blank())) {
                remarks.note(file, "left out " + name + ", which is an index, a counter or a time.");
                clock.offer(c, column);
            } else if (!column.blank() || !column.name().isEmpty()) {
                kept.add(c);
            }
        }
        return recording(all, body.columns, kept, body.emptyTail()).withTiming(clock.timing());
    }

    /** The numbers of an index column are skipped by starting each channel one cell later. */
    private Recording rowsAsChannels(Path file, TableHead head, TableBody body) {
        Series lead = body.columns.get(0);
        boolean indexed = head.isLabel(0)
                || (head.header().isEmpty() ? lead.isClock(false) : lead.name().isEmpty() || lead.hasClockName());
        if (indexed && !head.isLabel(0)) {
            remarks.note(file, "left out column 1, which is an index.");
        }
        int first = indexed ? 1 : 0;
        long[] offsets = Signal.evenOffsets(file.toString(), body.rowCount(), (long) Double.BYTES * head.width());
        StoredBlocks samples = StoredBlocks.one((long) first * Double.BYTES, head.leastWidth() - first);
        Signal all = new Signal(body.numbers, offsets, Double.BYTES, samples, Calibration.NONE);
        TableClock clock = new TableClock(file, all, List.of(), remarks);
        List<Integer> kept = new ArrayList<>();
        for (int r = 0; r < body.rows.size(); r++) {
            if (body.rows.get(r).isClock(kept.isEmpty())) {
                remarks.note(file, "left out row " + (r + 1) + " of the numbers, which is an index or a time.");
                clock.offer(r, body.rows.get(r));
            } else {
                kept.add(r);
            }
        }
        return recording(all, body.rows, kept, 0).withTiming(clock.timing());
    }

    private Recording recording(Signal all, List<Series> series, List<Integer> indices, int emptyTail) {
        Signal signal = all.select(indices.stream().mapToInt(Integer::intValue).toArray());
        List<Series> kept = indices.stream().map(series::get).toList();
        List<String> names = kept.stream().map(Series::name).toList();
        boolean numbered =
                IntStream.range(0, names.size()).allMatch(k -> names.get(k).equals(Integer.toString(k)));
        return new Recording(
                List.of(signal),
                numbered || names.contains("")
                        ? List.of()
                        : names.stream().map(name -> Channel.of(name, "", "")).toList(),
                new Rounding(
                        kept.stream().allMatch(Series::singlePrecision),
                        kept.stream().mapToDouble(Series::step).toArray()),
                new Recording.Origin(
                        StoredFormat.TEXT,
                        "",
                        rowsAreSamples ? "samples-by-channels" : "channels-by-samples",
                        "text",
                        emptyTail),
                Timing.continuous(signal.samples(), Double.NaN),
                null);
    }
}
