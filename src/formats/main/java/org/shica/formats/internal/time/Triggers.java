package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.Timeline.Event;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.Piece;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.StoredFormat;

/** Reads events from trigger channels. That takes a pass over the file, so it is done only for {@code --align}. */
final class Triggers {
    private static final int BLOCK = 1 << 16;
    private static final int MAX_EVENTS = 100_000;

    /** The upper bits of BioSemi's status channel tell the amplifier's state. */
    private static final long BIOSEMI_TRIGGER_BITS = 0xffff;

    private Triggers() {}

    /** Returns the recording with an event, named by the value, wherever a trigger channel takes one other than 0. */
    static Recording added(Recording recording) {
        List<Channel> channels = recording.channels();
        int[] triggers = IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).type().equals("stim"))
                .toArray();
        // Neuromag has a channel for each line, and one that sums them up.
        int[] summary = IntStream.of(triggers)
                .filter(c -> channels.get(c).name().matches("STI ?(101|014)"))
                .limit(1)
                .toArray();
        int[] used = summary.length > 0 ? summary : triggers;
        if (used.length == 0) {
            return recording;
        }
        Piece values = Splice.joined(recording.select(used).pieces());
        List<Event> events = new ArrayList<>();
        try (ViewReader reader = values.open()) {
            for (int c = 0; c < used.length; c++) {
                StoredFormat format = recording.origin().format();
                boolean voltage = channels.get(used[c]).unit().equals("V") && !format.isFif();
                scan(
                        reader,
                        c,
                        values.samples(),
                        voltage,
                        format == StoredFormat.BDF ? BIOSEMI_TRIGGER_BITS : -1,
                        events);
            }
        }
        return recording.withTiming(recording.timing().withEvents(events));
    }

    /** A trigger that is stored as a voltage counts in microvolts, unless it is whole volts, as MNE exports it. */
    private static void scan(
            ViewReader reader, int channel, long samples, boolean voltage, long bits, List<Event> events) {
        double[] block = new double[BLOCK];
        long last = 0;
        for (long first = 0; first < samples && events.size() < MAX_EVENTS; first += BLOCK) {
            int count = (int) Math.min(BLOCK, samples - first);
            reader.read(channel, 1, first, count, block, 0, count);
            for (int t = 0; t < count; t++) {
                double scale = voltage && Math.abs(block[t]) < 0.5 ? 1e6 : 1;
                long value = Double.isNaN(block[t]) ? last : Math.round(block[t] * scale) & bits;
                if (value != last && value != 0) {
                    events.add(new Event(Long.toString(value), (double) (first + t), 0));
                }
                last = value;
            }
        }
    }
}
