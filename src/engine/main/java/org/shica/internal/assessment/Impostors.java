package org.shica.internal.assessment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.reduction.ViewReduction;

/**
 * Finds components that the subjects do share, but that are not the brain's.
 *
 * @param sources p × samples, on a part of the study
 * @param timeline with the events that all subjects have
 */
record Impostors(Matrix sources, long[] samples, Timeline timeline) {
    private static final double[] MAINS = {50, 60};
    private static final int HARMONICS = 4;

    /** The mains wander by this share of their frequency at most. */
    private static final double MAINS_TOLERANCE = 0.005;

    /**
     * A copy has this share of its changes at the trigger's onsets or more: a half if it is sharp, since it also ends,
     * and a quarter of that if a filter has spread each edge over four samples. Chance gives one over the samples.
     */
    private static final double MIN_AT_ONSETS = 0.1;

    /** A rhythm in step with the trigger changes as much within this many samples before the onset, if it is fast enough. */
    private static final int LOOK_BACK = 10;

    /** An edge that a low-pass has spread is still sharp at this rate, so faster recordings are also tried at it. */
    private static final double COARSE_RATE = 250;

    /** With fewer channels, random maps often lie mostly in one. */
    private static final int MIN_CHANNELS = 8;

    /** Only sensors and regions have such channels among them, and voxels do not. */
    static final int MAX_CHANNELS = 2000;

    /** A sound, a light and two directions of gaze. */
    static final int MAX_COPIED_CHANNELS = 4;

    /** A channel that is the same in everyone brings doubt on a component that explains this share of it. */
    private static final double MIN_SHARE = 0.25;

    /** Returns whether over half of a component's power lies at the frequency of the mains and its harmonics. */
    boolean isHum(int component) {
        double rate = timeline.samplingRate();
        // In fMRI the aliases are anywhere.
        if (!(rate > MAINS[0])) {
            return false;
        }
        double[] series = sources.row(component);
        Fourier fourier = Fourier.atLeast(series.length);
        double[] power = fourier.power(series);
        double total = Vectors.sum(power);

        double resolution = rate / Math.min(series.length, longestPiece());
        return Arrays.stream(MAINS)
                .anyMatch(mains -> IntStream.range(0, power.length)
                                .filter(f -> isLine(f * rate / fourier.length(), mains, rate, resolution))
                                .mapToDouble(f -> power[f])
                                .sum()
                        > total / 2);
    }

    /** Amplifiers filter out what lies above half the rate, so only the fundamental is strong enough to alias. */
    private static boolean isLine(double frequency, double mains, double rate, double resolution) {
        return IntStream.rangeClosed(1, HARMONICS).anyMatch(k -> {
            double alias = Math.abs(Math.IEEEremainder(k * mains, rate));
            double width = MAINS_TOLERANCE * k * mains + resolution;
            return (k == 1 || k * mains <= rate / 2) && alias > MAINS[0] / 2 && Math.abs(frequency - alias) < width;
        });
    }

    private int longestPiece() {
        int longest = 1;
        for (int t = 1, start = 0; t < samples.length; t++) {
            start = samples[t] == samples[t - 1] + 1 ? start : t;
            longest = Math.max(longest, t + 1 - start);
        }
        return longest;
    }

    /** Returns the name of an event at whose very onsets a component jumps. No response of the brain is that prompt. */
    Optional<String> trigger(int component) {
        double[] series = sources.row(component);
        double[] changes = new double[series.length];
        long[] borders = timeline.borders();
        for (int t = 1; t < series.length; t++) {
            boolean follows = samples[t] == samples[t - 1] + 1 && Arrays.binarySearch(borders, samples[t]) < 0;
            changes[t] = follows ? series[t] - series[t - 1] : 0;
        }
        int step = timeline.hasRate() ? (int) Math.max(1, Math.round(timeline.samplingRate() / COARSE_RATE)) : 1;
        double[] coarse = new double[changes.length];
        for (int t = step; t < changes.length - step; t++) {
            for (int k = 0; k < step; k++) {
                coarse[t] += changes[t + k - step / 2];
            }
        }
        return onsets(step).entrySet().stream()
                .filter(event -> jumpsAt(changes, 1, event.getValue()) || jumpsAt(coarse, step, event.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns each kind of event's places among the samples, and then those of all kinds together. */
    private Map<String, List<Integer>> onsets(int step) {
        List<Timeline.Event> events = new ArrayList<>(timeline.events());
        long[] borders = timeline.borders();
        for (int s = 0; s + 1 < borders.length && timeline.hasRate(); s++) {
            double zero = borders[s] - timeline.segments().get(s).start() * timeline.samplingRate();
            if (zero > borders[s] && zero < borders[s + 1]) {
                events.add(new Timeline.Event("time 0", zero, 0));
            }
        }
        Map<String, List<Integer>> onsets = new LinkedHashMap<>();
        List<Integer> all = new ArrayList<>();
        for (Timeline.Event event : events) {
            int at = Arrays.binarySearch(samples, Math.round(event.onset()));
            if (at >= LOOK_BACK * step && at + step < samples.length) {
                onsets.computeIfAbsent(event.name(), name -> new ArrayList<>()).add(at);
                all.add(at);
            }
        }
        onsets.putIfAbsent("any event", all.stream().distinct().toList());
        return onsets;
    }

    /** Takes the change over {@code step} samples around each. */
    private static boolean jumpsAt(double[] changes, int step, List<Integer> onsets) {
        IntToDoubleFunction power = lag -> Math.pow(
                onsets.stream().mapToDouble(at -> changes[at + lag * step]).sum(), 2);
        double prompt = IntStream.rangeClosed(-1, 1).mapToDouble(power).max().orElseThrow();
        double before =
                IntStream.rangeClosed(-LOOK_BACK, -3).mapToDouble(power).max().orElseThrow();
        return prompt * step > MIN_AT_ONSETS * onsets.size() * Vectors.dot(changes, changes) && prompt > 4 * before;
    }

    /**
     * Returns the channel that is a component, in most views. Either it holds nearly all of the map, or the component is
     * nearly all of it, and of no more than one other channel. Two may be a stereo pair.
     *
     * @param maps for each view its {@link #shares}
     */
    static Optional<String> channel(int component, List<Matrix> maps, List<ViewReduction> views) {
        List<String> named = new ArrayList<>();
        for (int i = 0; i < views.size(); i++) {
            double[] shares = maps.get(i).column(component);
            if (shares.length >= MIN_CHANNELS) {
                double[] sorted = Arrays.stream(shares).sorted().toArray();
                double top = sorted[sorted.length - 1];
                double second = sorted[sorted.length - 2];
                double pair = top + (second > 0.9 * top ? second : 0);
                if (pair > 0.85 * Vectors.sum(shares) || (top > 0.9 && sorted[sorted.length - 3] < 0.5 * top)) {
                    int c = IntStream.range(0, shares.length)
                            .filter(k -> shares[k] >= (pair > top ? second : top))
                            .findFirst()
                            .orElseThrow();
                    named.add(name(views.get(i).info(), c));
                }
            }
        }
        return named.stream()
                .filter(name -> 2 * Collections.frequency(named, name) > views.size())
                .findFirst();
    }

    /** Returns one of the channels that are the same in everyone, if a component explains much of it. */
    static Optional<String> follows(int component, List<String> same, List<Matrix> maps, List<ViewReduction> views) {
        for (String channel : same) {
            List<String> named = new ArrayList<>();
            for (int i = 0; i < views.size(); i++) {
                Integer c = Likeness.channelsOf(views.get(i)).get(channel);
                if (c != null && c < maps.get(i).rows() && maps.get(i).get(c, component) > MIN_SHARE) {
                    named.add(name(views.get(i).info(), c));
                }
            }
            if (2 * named.size() > views.size()) {
                return Optional.of(named.get(0));
            }
        }
        return Optional.empty();
    }

    private static String name(ViewInfo view, int channel) {
        return view.channelNames().isEmpty()
                ? "channel " + channel
                : view.channelNames().get(channel);
    }

    /** Returns channels × p: the share of each channel's variance that each component explains. An image has no rows. */
    static Matrix shares(ViewReduction view, Matrix mixing) {
        if (view.info().channels() > MAX_CHANNELS) {
            return new Matrix(0, mixing.columns());
        }
        Matrix maps = view.mixing(mixing);
        double[] variance = view.statistics().variance();
        return Matrix.of(
                maps.rows(),
                maps.columns(),
                (c, a) -> variance[c] > 0 ? maps.get(c, a) * maps.get(c, a) / variance[c] : 0);
    }
}
