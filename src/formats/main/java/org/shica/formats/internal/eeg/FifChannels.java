package org.shica.formats.internal.eeg;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.formats.internal.eeg.FifBlock.Tag;
import org.shica.formats.internal.signal.Calibration;
import org.shica.formats.internal.signal.Channel;

/** The channel records of a FIF file, and the block of measurement information that completes them. */
record FifChannels(List<Tag> records, FifBlock info) {
    static final int INFO_BLOCK = 101;
    static final int LONG_NAMES_BLOCK = 113;
    static final int BAD_CHANNELS_BLOCK = 359;

    private static final int KIND = 8;
    private static final int RANGE = 12;
    private static final int CALIBRATION = 16;
    private static final int COIL = 20;
    private static final int POSITION = 24;
    private static final int UNIT = 72;
    private static final int NAME = 80;
    private static final int NAME_BYTES = 16;
    private static final int TESLA_PER_METRE = 201;

    static FifChannels of(FifBlock root) {
        FifBlock info = root.find(INFO_BLOCK).stream().findFirst().orElse(root);
        return new FifChannels(info.all(FifBlock.CHANNEL), info);
    }

    /** Returns the channels of an evoked response, which may have records of its own. */
    FifChannels in(FifBlock evoked) {
        List<Tag> local = evoked.all(FifBlock.CHANNEL);
        return local.isEmpty() ? this : new FifChannels(local, info);
    }

    /** Returns a record's data for another place in a file, counted from 1. */
    static byte[] numbered(Tag record, int place) {
        byte[] data = record.data();
        ByteBuffer.wrap(data).putInt(place);
        return data;
    }

    /** The upper half of a coil's type is its grade of compensation. */
    boolean isCompensated(int channel) {
        return records.get(channel).bytes().getInt(COIL) >>> 16 != 0;
    }

    int count() {
        return records.size();
    }

    /** Only raw data are stored before the amplifier's range is applied. */
    Calibration calibration(boolean raw) {
        return Calibration.scaled(records.stream()
                .mapToDouble(tag -> tag.bytes().getFloat(CALIBRATION)
                        * (raw ? (double) tag.bytes().getFloat(RANGE) : 1))
                .toArray());
    }

    List<Channel> describe() {
        List<String> bad = info.children().stream()
                .filter(block -> block.kind() == BAD_CHANNELS_BLOCK)
                .flatMap(block -> block.names(FifBlock.NAME_LIST).stream())
                .toList();
        List<Tag> longNames = info.find(LONG_NAMES_BLOCK).stream()
                .flatMap(block -> block.all(FifBlock.LONG_NAME).stream())
                .toList();
        List<Channel> channels = new ArrayList<>();
        for (Tag tag : records) {
            ByteBuffer fields = tag.bytes();
            String shortName = shortName(tag);
            String name =
                    longNames.size() == count() ? longNames.get(channels.size()).text() : shortName;
            double[] position = IntStream.range(0, 3)
                    .mapToDouble(i -> fields.getFloat(POSITION + 4 * i))
                    .toArray();
            boolean placed = Arrays.stream(position).map(Math::abs).sum() > 0;
            channels.add(new Channel(
                    name,
                    type(fields),
                    unit(fields),
                    bad.contains(name) || bad.contains(shortName),
                    placed ? position : new double[0]));
        }
        return channels;
    }

    /** Returns each channel's index by its name, and by the shortened one under which other blocks may list it. */
    Map<String, Integer> places() {
        Map<String, Integer> places = new HashMap<>();
        List<Channel> channels = describe();
        for (int c = 0; c < count(); c++) {
            places.put(channels.get(c).name(), c);
            places.putIfAbsent(shortName(records.get(c)), c);
        }
        return places;
    }

    private static String shortName(Tag tag) {
        return tag.text().substring(NAME, NAME + NAME_BYTES).replaceFirst("(?s)\0.*", "");
    }

    private static String type(ByteBuffer fields) {
        return switch (fields.getInt(KIND)) {
            case 1 -> fields.getInt(UNIT) == TESLA_PER_METRE ? "grad" : "mag";
            case 2 -> "eeg";
            case 3 -> "stim";
            case 202 -> "eog";
            case 301 -> "ref_meg";
            case 302 -> "emg";
            case 402 -> "ecg";
            case 602 -> "resp";
            case 802 -> "seeg";
            case 803 -> "dbs";
            case 902 -> "ecog";
            case 1100 -> "fnirs";
            default -> "misc";
        };
    }

    private static String unit(ByteBuffer fields) {
        return switch (fields.getInt(UNIT)) {
            case 6 -> "M";
            case 107 -> "V";
            case 112 -> "T";
            case TESLA_PER_METRE -> "T/m";
            default -> "";
        };
    }
}
