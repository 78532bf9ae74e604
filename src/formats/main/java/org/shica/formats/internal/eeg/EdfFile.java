package org.shica.formats.internal.eeg;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.formats.internal.io.ByteReader;
import org.shica.formats.internal.io.Failures;
import org.shica.formats.internal.io.FileBytes;
import org.shica.formats.internal.io.Limits;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.CutOffs;
import org.shica.formats.internal.signal.NumberType;
import org.shica.formats.internal.signal.Numbers;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Signal;
import org.shica.formats.internal.signal.StoredBlocks;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.time.Triggers;

/** Reads EDF, EDF+ and BDF: a text header, then records in which each signal has its own number of samples. */
public final class EdfFile {
    private static final int BLOCK = 256;

    /** A cut-off, as in "HP:0.1Hz LP:75Hz". BioSemi writes "HP: DC". */
    private static final Pattern HIGH_PASS = CutOffs.after("\\b(?:HPF?|high.?pass)[:= ]*");

    /** A field that the header holds for every signal in turn: the bytes per signal before it, and its width. */
    private enum Field {
        LABEL(0, 16),
        UNIT(96, 8),
        PHYSICAL_MIN(104, 8),
        PHYSICAL_MAX(112, 8),
        DIGITAL_MIN(120, 8),
        DIGITAL_MAX(128, 8),
        PREFILTERING(136, 80),
        SAMPLES(216, 8);

        private final int before;
        private final int width;

        Field(int before, int width) {
            this.before = before;
            this.width = width;
        }
    }

    private final FileBytes file;
    private final String header;
    private final int signals;
    private final ReadWarnings remarks;

    private EdfFile(FileBytes file, ReadWarnings remarks) {
        this.file = file;
        this.remarks = remarks;
        try (ByteReader reader = file.open()) {
            String lead = reader.text(0, BLOCK);
            if (!lead.startsWith("0") && !lead.startsWith("\u00ffBIOSEMI")) {
                throw new InvalidInputException(
                        file.name() + " is not an EDF or BDF file: it does not start like one. Export it again.");
            }
            signals = Limits.atMost(
                    file.name(), (long) number(lead.substring(252), "number of signals"), 9999, "signals");
            header = reader.text(0, BLOCK * (signals + 1));
        }
    }

    /** Reads the header. The {@code wanted} channels must share a sampling rate, and other rates are left out. */
    public static Recording read(Path path, Predicate<Channel> wanted, ReadWarnings remarks) {
        return new EdfFile(new FileBytes(path), remarks).recording(wanted);
    }

    private Recording recording(Predicate<Channel> wanted) {
        boolean bdf = isBdf();
        Numbers numbers = new Numbers(file, bdf ? NumberType.INT24 : NumberType.INT16, LITTLE_ENDIAN);
        long[] starts = new long[signals + 1];
        for (int s = 0; s < signals; s++) {
            starts[s + 1] = starts[s] + (long) samples(s) * numbers.width();
        }
        int[] kept = atOneRate(wanted);
        int length = samples(kept[0]);
        long records = records(starts[signals]);
        List<EdfAnnotations.Place> annotations = IntStream.range(0, signals)
                .filter(this::isAnnotations)
                .mapToObj(s -> new EdfAnnotations.Place(starts[s], (int) (starts[s + 1] - starts[s])))
                .toList();
        boolean discontinuous = header.startsWith("+D", 195);
        if (discontinuous && annotations.isEmpty()) {
            remarks.warn(
                    file.name(),
                    "is marked as discontinuous, but does not say when its records start. They were joined.");
        }
        StoredBlocks.Even segments = new StoredBlocks.Even(header.length(), records, length, starts[signals]);
        Recording recording = timed(kept, numbers, starts, segments, annotations, discontinuous);
        for (int s = 0; s < signals; s++) {
            if (samples(s) > 0 && samples(s) != length && channel(s).type().equals("stim")) {
                StoredBlocks.Even own = new StoredBlocks.Even(header.length(), records, samples(s), starts[signals]);
                Recording line = timed(new int[] {s}, numbers, starts, own, annotations, discontinuous);
                recording = Triggers.added(file.name(), recording, line, remarks);
            }
        }
        return recording;
    }

    /** Returns signals of one rate. */
    private Recording timed(
            int[] kept,
            Numbers numbers,
            long[] starts,
            StoredBlocks.Even segments,
            List<EdfAnnotations.Place> annotations,
            boolean discontinuous) {
        long[] offsets = Arrays.stream(kept).mapToLong(s -> starts[s]).toArray();
        Signal signal = new Signal(numbers, offsets, numbers.width(), segments, calibration(kept));
        double rate = segments.length() / duration();
        return Recording.of(
                        isBdf() ? StoredFormat.BDF : StoredFormat.EDF,
                        segments.count() + " records of " + segments.length() + " samples",
                        signal,
                        rate)
                .withChannels(Arrays.stream(kept).mapToObj(this::channel).toList())
                .withTiming(EdfAnnotations.read(file, segments, annotations, rate, discontinuous));
    }

    private boolean isAnnotations(int signal) {
        return text(Field.LABEL, signal).endsWith("DF Annotations");
    }

    private int[] atOneRate(Predicate<Channel> wanted) {
        int[] data = IntStream.range(0, signals).filter(s -> !isAnnotations(s)).toArray();
        if (data.length == 0) {
            throw new InvalidInputException(file.name() + " holds no signals. Give a file with data.");
        }
        int[] chosen = Arrays.stream(data).filter(s -> wanted.test(channel(s))).toArray();
        int leader = chosen.length > 0 ? chosen[0] : data[0];
        for (int s : chosen) {
            if (samples(s) != samples(leader)) {
                throw new InvalidInputException(file.name() + " mixes sampling rates: " + withRate(leader) + " and "
                        + withRate(s) + ". Choose channels of one rate with option 'pick', or resample the file.");
            }
        }
        List<String> others = Arrays.stream(data)
                .filter(s -> samples(s) != samples(leader))
                .mapToObj(this::withRate)
                .toList();
        if (!others.isEmpty()) {
            remarks.note(file.name(), "left out channels of another sampling rate: " + Failures.list(others) + ".");
        }
        return Arrays.stream(data).filter(s -> samples(s) == samples(leader)).toArray();
    }

    /** A recorder that was not stopped properly leaves the count at -1. */
    private long records(long recordBytes) {
        if (recordBytes == 0 || number(header.substring(184, 192), "header length") != header.length()) {
            throw Failures.damaged(file.name(), "its header does not fit its signals");
        }
        long claimed = (long) number(header.substring(236, 244), "number of records");
        long present = (file.size() - header.length()) / recordBytes;
        if (claimed > present) {
            throw Failures.truncated(file.name(), "its header gives " + claimed + " records, and it holds " + present);
        } else if (claimed >= 0 && claimed < present) {
            remarks.warn(
                    file.name(),
                    "holds " + present + " records, but only the " + claimed + " that its header gives were read.");
        }
        return claimed < 0 ? present : claimed;
    }

    private Calibration calibration(int[] kept) {
        double[] scales = new double[kept.length];
        double[] shifts = new double[kept.length];
        for (int c = 0; c < kept.length; c++) {
            int s = kept[c];
            if (isBdf() && text(Field.LABEL, s).equalsIgnoreCase("Status")) {
                // BioSemi's triggers are bits, whatever range the header gives.
                scales[c] = 1;
                continue;
            }
            double digital = number(Field.DIGITAL_MAX, s) - number(Field.DIGITAL_MIN, s);
            double physical = number(Field.PHYSICAL_MAX, s) - number(Field.PHYSICAL_MIN, s);
            if (digital == 0 || physical == 0) {
                remarks.warn(
                        file.name(),
                        "channel " + text(Field.LABEL, s) + " has an empty range, so it was not calibrated.");
            }
            double gain = digital == 0 || physical == 0 ? 1 : physical / digital;
            double toSi = Electrodes.toSi(text(Field.UNIT, s));
            scales[c] = gain * toSi;
            shifts[c] = (number(Field.PHYSICAL_MIN, s) - gain * number(Field.DIGITAL_MIN, s)) * toSi;
        }
        return new Calibration(scales, shifts);
    }

    private Channel channel(int signal) {
        return Electrodes.channel(text(Field.LABEL, signal), text(Field.UNIT, signal))
                .withHighPass(CutOffs.highest(HIGH_PASS, text(Field.PREFILTERING, signal)));
    }

    private String withRate(int signal) {
        return Failures.quote(text(Field.LABEL, signal)) + " at " + (float) (samples(signal) / duration()) + " Hz";
    }

    private boolean isBdf() {
        return !header.startsWith("0");
    }

    private double duration() {
        return number(header.substring(244, 252), "duration of a record");
    }

    private int samples(int signal) {
        return Limits.atMost(file.name(), (long) number(Field.SAMPLES, signal), 99_999_999, "samples in a record");
    }

    private String text(Field field, int signal) {
        int start = BLOCK + field.before * signals + field.width * signal;
        return header.substring(start, start + field.width).trim();
    }

    private double number(Field field, int signal) {
        return number(text(field, signal), "range or length of signal " + (signal + 1));
    }

    private double number(String text, String what) {
        try {
            return new BigDecimal(text.trim().replace(',', '.')).doubleValue();
        } catch (NumberFormatException e) {
            throw Failures.damaged(file.name(), "its header gives " + Failures.quote(text.trim()) + " as the " + what);
        }
    }
}
