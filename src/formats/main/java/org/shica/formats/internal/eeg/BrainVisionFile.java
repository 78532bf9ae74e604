package org.shica.formats.internal.eeg;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.shica.InvalidInputException;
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
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing;
import org.shica.formats.internal.text.TextRows;

/** Reads BrainVision: a .vhdr of sections, keys and values, which describes a file of bare numbers. */
public final class BrainVisionFile {
    private static final String COMMON = "Common Infos";
    private static final String BINARY = "Binary Infos";

    /** The comments have tables of the amplifier's and the software's filters, whose columns are two spaces apart or more. */
    private static final Pattern COLUMNS = Pattern.compile("\\s{2,}|\\t");

    private final Path file;
    private final Map<String, String> entries = new LinkedHashMap<>();

    /** In Hz, by the channel's number. */
    private final Map<String, Double> highPasses = new HashMap<>();

    private BrainVisionFile(Path file) {
        this.file = file;
        String section = "";
        List<String> table = List.of();
        for (TextRows.Row line : TextRows.lines(file)) {
            String text = line.cell(0);
            int equals = text.indexOf('=');
            if (section.equals("free text")) {
                table = noteHighPass(List.of(COLUMNS.split(text.strip(), -1)), table);
            }
            if (text.equalsIgnoreCase("[Comment]")) {
                section = "free text";
            } else if (text.startsWith("[") && text.endsWith("]")) {
                section = text.substring(1, text.length() - 1);
            } else if (equals > 0 && !text.startsWith(";")) {
                entries.putIfAbsent(
                        key(section, text.substring(0, equals)),
                        text.substring(equals + 1).strip());
            }
        }
    }

    /** Reads the header. */
    public static Recording read(Path file, ReadWarnings remarks) {
        return new BrainVisionFile(file).recording(remarks);
    }

    /** Takes a row of the comments and the header of its table, and returns the header for the next row. */
    private List<String> noteHighPass(List<String> cells, List<String> header) {
        if (!cells.isEmpty() && cells.get(0).equals("#")) {
            return cells;
        }
        for (int c = 1; c < Math.min(cells.size(), header.size()); c++) {
            if (header.get(c).startsWith("Low Cutoff")) {
                String unit = header.get(c).endsWith("[s]") ? " s" : "";
                highPasses.merge(cells.get(0), CutOffs.of(cells.get(c) + unit), Math::max);
            }
        }
        return header;
    }

    private Recording recording(ReadWarnings remarks) {
        FileBytes data = new FileBytes(SidecarFiles.dataFile(file, required(COMMON, "DataFile"), remarks));
        int count =
                Limits.atMost(file, (long) number(required(COMMON, "NumberOfChannels")), entries.size(), "channels");
        List<Channel> channels = new ArrayList<>();
        double[] scales = new double[count];
        for (int c = 0; c < count; c++) {
            String[] fields = (required("Channel Infos", "Ch" + (c + 1)) + ",,,").split(",", -1);
            String unit = fields[3].isBlank() ? "uV" : fields[3].strip();
            if (unit.matches("\\d+")) {
                throw Failures.damaged(file, "the resolution of Ch" + (c + 1) + " has a decimal comma");
            }
            scales[c] = (fields[2].isBlank() ? 1 : number(fields[2])) * Electrodes.toSi(unit);
            channels.add(Electrodes.channel(fields[0].strip().replace("\\1", ","), unit)
                    .at(position(c))
                    .withHighPass(highPasses.getOrDefault(Integer.toString(c + 1), 0.0)));
        }
        if (!optional("Channel Infos", "Ch" + (count + 1), "").isEmpty()) {
            throw Failures.damaged(file, "it lists more channels than its NumberOfChannels");
        }
        String orientation = choice(COMMON, "DataOrientation", "MULTIPLEXED", "VECTORIZED");
        Numbers numbers = numbers(data);
        long samples = samples(data, (long) Math.max(1, count) * numbers.width());
        Signal signal = orientation.equals("MULTIPLEXED")
                ? Signal.multiplexed(numbers, 0, count, samples)
                : Signal.byChannel(numbers, 0, count, samples);
        double rate = 1e6 / number(required(COMMON, "SamplingInterval"));
        return Recording.of(
                        StoredFormat.BRAINVISION,
                        orientation.toLowerCase(Locale.ROOT),
                        signal.calibrated(Calibration.scaled(scales)),
                        rate)
                .withChannels(channels)
                .withTiming(timing(samples, rate, remarks));
    }

    private Timing timing(long samples, double rate, ReadWarnings remarks) {
        BrainVisionMarkers markers = markers(remarks);
        long length = (long) number(optional(COMMON, "SegmentDataPoints", "0"));
        boolean locked = optional(COMMON, "SegmentationType", "").equalsIgnoreCase("MARKERBASED");
        boolean averaged = optional(COMMON, "Averaged", "").equalsIgnoreCase("YES");
        return (locked || averaged) && length > 0 && samples % length == 0
                ? markers.epochs(samples, length, rate, averaged)
                : markers.continuous(samples, rate);
    }

    private BrainVisionMarkers markers(ReadWarnings remarks) {
        String named = optional(COMMON, "MarkerFile", "");
        Path found = SidecarFiles.namedOrTwin(file, named.isEmpty() ? "$b.vmrk" : named);
        Map<String, String> listed = Files.isRegularFile(found) ? new BrainVisionFile(found).entries : Map.of();
        if (listed.isEmpty() && !named.isEmpty()) {
            remarks.warn(file, "its marker file is missing or empty, so its events and pauses are not known.");
        }
        String prefix = key("Marker Infos", "Mk");
        return new BrainVisionMarkers(
                found,
                listed.entrySet().stream()
                        .filter(entry -> entry.getKey().startsWith(prefix))
                        .map(Map.Entry::getValue)
                        .toList());
    }

    private Numbers numbers(FileBytes data) {
        choice(COMMON, "DataFormat", "BINARY");
        choice(COMMON, "DataType", "TIMEDOMAIN");
        for (String padding : List.of("DataOffset", "ChannelOffset", "SegmentHeaderSize", "TrailerSize")) {
            choice(BINARY, padding, "0");
        }
        required(BINARY, "BinaryFormat");
        String type = choice(BINARY, "BinaryFormat", "INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32");
        boolean bigEndian = choice(BINARY, "UseBigEndianOrder", "NO", "YES").equals("YES");
        return new Numbers(
                data,
                NumberType.valueOf(type.replace("IEEE", "").replace("_", "")),
                bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN);
    }

    private long samples(FileBytes data, long sampleBytes) {
        long claimed = (long) number(optional(COMMON, "DataPoints", "0"));
        if (claimed <= 0 && data.size() % sampleBytes != 0) {
            throw Failures.truncated(
                    data.name(), "it does not hold a whole number of samples for the channels in " + file);
        }
        return claimed > 0 ? claimed : data.size() / sampleBytes;
    }

    /** Radius, then the angle from the vertex and the angle from the right ear, in degrees. */
    private double[] position(int channel) {
        double[] polar = Arrays.stream(
                        optional("Coordinates", "Ch" + (channel + 1), "0").split(","))
                .mapToDouble(this::number)
                .toArray();
        if (polar.length < 3 || polar[0] == 0) {
            return new double[0];
        }
        double theta = Math.toRadians(polar[1]);
        double phi = Math.toRadians(polar[2]);
        double level = polar[0] * Math.sin(theta);
        return new double[] {level * Math.cos(phi), level * Math.sin(phi), polar[0] * Math.cos(theta)};
    }

    /** Returns the entry, which must be one of those allowed; the first is the default. */
    private String choice(String section, String name, String... allowed) {
        String value = optional(section, name, allowed[0]).toUpperCase(Locale.ROOT);
        if (!List.of(allowed).contains(value)) {
            throw new InvalidInputException(file + " has " + name + "=" + Failures.quote(value)
                    + ", which is not read. Export it with " + name + "=" + String.join(" or ", allowed) + ".");
        }
        return value;
    }

    private String required(String section, String name) {
        String value = optional(section, name, "");
        if (value.isEmpty()) {
            throw Failures.damaged(file, "its section [" + section + "] gives no " + name);
        }
        return value;
    }

    private String optional(String section, String name, String otherwise) {
        return entries.getOrDefault(key(section, name), otherwise);
    }

    private double number(String text) {
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            throw Failures.damaged(file, Failures.quote(text) + " stands where a number should");
        }
    }

    private static String key(String section, String name) {
        return (section.strip() + "/" + name.strip()).toLowerCase(Locale.ROOT);
    }
}
