package org.shica.formats.internal.time;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleToLongFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.Timeline.Event;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Channel;
import org.shica.formats.internal.signal.ReadWarnings;
import org.shica.formats.internal.signal.Recording;
import org.shica.formats.internal.signal.Splice;
import org.shica.formats.internal.signal.StoredFormat;
import org.shica.formats.internal.signal.Timing.Kind;

/** Reads events from trigger channels, as {@code mne.find_events} does. That takes a pass over the file. */
public final class Triggers {
    private static final int BLOCK = 1 << 16;
    private static final int MAX_EVENTS = 100_000;

    /** The upper bits of BioSemi's status channel tell the amplifier's state. */
    private static final long BIOSEMI_TRIGGER_BITS = 0xffff;

    private Triggers() {}

    /**
     * Returns a continuous recording with triggers among its events. Of two of one name and sample, the longer stays.
     *
     * @param lines has the trigger channels: the recording itself, or the same time at another rate
     */
    public static Recording added(Object file, Recording recording, Recording lines, ReadWarnings remarks) {
        double step = (double) recording.samples() / lines.samples();
        List<Event> triggers = recording.timing().kind() == Kind.CONTINUOUS ? of(file, lines, remarks) : List.of();
        if (triggers.isEmpty()) {
            return recording;
        }
        List<Event> events = new ArrayList<>(recording.timeline().events());
        Map<Map.Entry<String, Long>, Integer> places = new HashMap<>();
        IntStream.range(0, events.size()).forEach(i -> places.put(key(events.get(i)), i));
        for (Event found : triggers) {
            Event trigger = new Event(found.name(), step * found.onset(), step * found.duration());
            Integer twin = places.putIfAbsent(key(trigger), events.size());
            if (twin == null) {
                events.add(trigger);
            } else if (trigger.duration() > events.get(twin).duration()) {
                events.set(twin, trigger);
            }
        }
        return recording.withTimeline(recording.timeline().withEvents(events));
    }

    /** Returns the events of a recording's trigger channels. Each lasts as long as its line stays up. */
    private static List<Event> of(Object file, Recording recording, ReadWarnings remarks) {
        int[] used = lines(recording.channels());
        List<Event> events = new ArrayList<>();
        if (used.length > 0) {
            try (ViewReader reader =
                    Splice.joined(recording.select(used).pieces()).open()) {
                for (int c = 0; c < used.length; c++) {
                    Channel channel = recording.channels().get(used[c]);
                    List<Event> own = new Line(reader, c, recording.samples())
                            .events(channel, recording.origin().format());
                    if (own.size() == MAX_EVENTS) {
                        remarks.warn(file, "only the first " + MAX_EVENTS + " triggers of a channel were read.");
                    }
                    events.addAll(own);
                }
            }
        }
        return events;
    }

    private static Map.Entry<String, Long> key(Event event) {
        return Map.entry(event.name(), Math.round(event.onset()));
    }

    /** Neuromag has a channel for each line, and one that sums them up. */
    private static int[] lines(List<Channel> channels) {
        int[] triggers = IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).type().equals("stim"))
                .toArray();
        return Stream.of("STI ?101", "STI ?014")
                .flatMap(summary -> IntStream.of(triggers)
                        .filter(c -> channels.get(c).name().matches(summary))
                        .mapToObj(c -> new int[] {c}))
                .findFirst()
                .orElseGet(() -> IntStream.of(triggers)
                        .filter(c -> !channels.get(c).bad())
                        .toArray());
    }

    /** One trigger channel. */
    private record Line(ViewReader reader, int index, long samples) {
        /** A trigger that is stored as a voltage counts in microvolts, unless it is whole volts, as MNE exports it. */
        List<Event> events(Channel channel, StoredFormat format) {
            boolean voltage = channel.unit().equals("V") && !format.isFif();
            Steps steps = new Steps(Long::toString, value -> {
                long code = Math.round(voltage && Math.abs(value) < 0.5 ? 1e6 * value : value);
                return format == StoredFormat.BDF ? code & BIOSEMI_TRIGGER_BITS : Math.abs(code);
            });
            scan(steps);
            return 2 * steps.changes > samples ? pulses(channel.name()) : steps.finish();
        }

        /**
         * A line that changes at most samples is analogue, such as a photodiode's. It is up from when it enters the upper
         * third of its range until it enters the lower. Noise alone, which dwells in the middle third, has no events.
         */
        private List<Event> pulses(String name) {
            DoubleSummaryStatistics range = new DoubleSummaryStatistics();
            scan(value -> {
                if (Double.isFinite(value)) {
                    range.accept(value);
                }
            });
            double third = (range.getMax() - range.getMin()) / 3;
            long[] dwelt = new long[3];
            long[] up = {0};
            Steps steps = new Steps(code -> name, value -> {
                int level = Math.min(2, (int) ((value - range.getMin()) / third));
                dwelt[level]++;
                up[0] = level == 1 ? up[0] : level;
                return up[0];
            });
            scan(steps);
            return dwelt[1] < Math.min(dwelt[0], dwelt[2]) ? steps.finish() : List.of();
        }

        private void scan(DoubleConsumer taker) {
            double[] block = new double[(int) Math.min(BLOCK, samples)];
            for (long first = 0; first < samples; first += BLOCK) {
                int count = (int) Math.min(BLOCK, samples - first);
                reader.read(index, 1, first, count, block, 0, count);
                for (int t = 0; t < count; t++) {
                    taker.accept(block[t]);
                }
            }
        }
    }

    /**
     * Takes a line's samples in turn. An event starts wherever the code rises, so neither a fall nor the first sample is
     * one. It ends at the next rise, or when the code is back where it rose from.
     */
    private static final class Steps implements DoubleConsumer {
        private static final long NONE = -1;

        private final LongFunction<String> names;
        private final DoubleToLongFunction codes;
        private final List<Event> events = new ArrayList<>();
        private long sample;
        private long changes;
        private long last = NONE;
        private long onset = NONE;
        private long peak;
        private long base;

        Steps(LongFunction<String> names, DoubleToLongFunction codes) {
            this.names = names;
            this.codes = codes;
        }

        @Override
        public void accept(double value) {
            long code = Double.isFinite(value) ? codes.applyAsLong(value) : last;
            if (code != last && last != NONE) {
                changes++;
                if (code > last) {
                    rise(code);
                } else if (code <= base) {
                    end();
                }
            }
            last = code;
            sample++;
        }

        /** A rise a sample after another is the same event, whose bits did not all switch at once. */
        private void rise(long code) {
            if (onset == NONE || onset < sample - 1) {
                end();
                base = last;
            }
            onset = sample;
            peak = code;
        }

        private void end() {
            if (onset != NONE && events.size() < MAX_EVENTS) {
                events.add(new Event(names.apply(peak), (double) onset, (double) (sample - onset)));
            }
            onset = NONE;
        }

        List<Event> finish() {
            end();
            return events;
        }
    }
}
