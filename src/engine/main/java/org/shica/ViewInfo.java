package org.shica;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The shape and description of one view. Immutable. */
public final class ViewInfo implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final int channels;
    private final Timeline timeline;
    private final List<Long> runs;
    private final long samples;
    private final List<String> channelNames;
    private final List<String> channelTypes;
    private final Rounding rounding;
    private final Confounds confounds;
    private final Content content;
    private final @Nullable Origin origin;

    /**
     * What a view's reader must know to read other recordings alike, such as where the channels lie. The engine does not
     * look inside: it hands it to the model, which gives it back as {@link SharedModel#origin}. Immutable.
     */
    public interface Origin extends Serializable {
        /** Returns the origin of some of the channels, in this order. */
        Origin select(int[] channels);
    }

    /** What was recorded, as far as that decides what a fit does by default. Later releases may add more. */
    public enum Kind {
        /** Anything else, such as a bare array. */
        OTHER,
        /** Images of fMRI, which are cleaned if their rate is known. */
        BOLD,
        /** Continuous EEG or MEG with no high-pass on record, which gets one. */
        UNFILTERED,
        /** Conditions, or epochs that have a baseline, whose runs are centred together. */
        EVOKED
    }

    private record Content(Kind kind, boolean oneMean, List<Timeline.Event> artefacts) implements Serializable {}

    private record Rounding(boolean singlePrecision, double[] steps) implements Serializable {}

    private ViewInfo(
            String name,
            int channels,
            Timeline timeline,
            List<String> names,
            List<String> types,
            Rounding rounding,
            Confounds confounds,
            Content content,
            @Nullable Origin origin) {
        this.name = name;
        this.channels = channels;
        this.timeline = timeline;
        this.runs = timeline.runs();
        this.samples = timeline.samples();
        this.channelNames = List.copyOf(names);
        this.channelTypes = List.copyOf(types);
        this.rounding = rounding;
        this.confounds = confounds.samples() == samples ? confounds : Confounds.none(samples);
        this.content = content;
        this.origin = origin;
    }

    /** Describes one run in double precision, with unnamed channels. Messages refer to the view by {@code name}. */
    public static ViewInfo of(String name, int channels, long samples) {
        if (channels < 1 || samples < 1) {
            throw new InvalidInputException(name + " is empty: it has " + channels + " channels and " + samples
                    + " samples. Give a view with data.");
        }
        return new ViewInfo(
                name,
                channels,
                Timeline.ofRuns(List.of(samples)),
                List.of(),
                List.of(),
                new Rounding(false, new double[0]),
                Confounds.none(samples),
                new Content(Kind.OTHER, false, List.of()),
                null);
    }

    /** Returns a copy with another name. */
    public ViewInfo withName(String newName) {
        return new ViewInfo(
                newName, channels, timeline, channelNames, channelTypes, rounding, confounds, content, origin);
    }

    /** Returns a copy with a name for each channel. New data for a model must have the same names, in order. */
    public ViewInfo withChannelNames(List<String> names) {
        requireOnePerChannel(names.size(), "channel names");
        return new ViewInfo(name, channels, timeline, names, channelTypes, rounding, confounds, content, origin);
    }

    /** Returns a copy with a sensor type for each channel, such as "eeg" or "mag". */
    public ViewInfo withChannelTypes(List<String> types) {
        requireOnePerChannel(types.size(), "channel types");
        return new ViewInfo(name, channels, timeline, channelNames, types, rounding, confounds, content, origin);
    }

    /** Returns a copy that consists of consecutive runs of these lengths. Each run is centred on its own. */
    public ViewInfo withRuns(List<Long> lengths) {
        if (lengths.isEmpty()) {
            throw new InvalidInputException(name + " needs at least one run.");
        } else if (lengths.stream().anyMatch(length -> length < 1)) {
            throw new InvalidInputException(name + " has no samples in one of its runs. Give it data.");
        } else if (lengths.equals(runs)) {
            return this;
        }
        Timeline plain = Timeline.ofRuns(lengths).withSamplingRate(timeline.samplingRate());
        return withTimeline(plain.samples() == samples ? timeline.withSegments(plain.segments()) : plain);
    }

    /** Returns a copy with the length, runs and times of a timeline. At another length it has no confounds or artefacts. */
    public ViewInfo withTimeline(Timeline newTimeline) {
        Content kept =
                newTimeline.samples() == samples ? content : new Content(content.kind, content.oneMean, List.of());
        return new ViewInfo(name, channels, newTimeline, channelNames, channelTypes, rounding, confounds, kept, origin);
    }

    /** Returns a copy with confounds, which have a row for each sample. */
    public ViewInfo withConfounds(Confounds table) {
        if (table.samples() != samples) {
            throw new InvalidInputException(name + " has " + samples + " samples, but its confounds have "
                    + table.samples() + " rows. Give one row for each sample.");
        }
        return new ViewInfo(name, channels, timeline, channelNames, channelTypes, rounding, table, content, origin);
    }

    /** Returns a copy whose values were stored in single precision, so that their rounding is never fitted. */
    public ViewInfo withSinglePrecision() {
        return new ViewInfo(
                name,
                channels,
                timeline,
                channelNames,
                channelTypes,
                new Rounding(true, rounding.steps),
                confounds,
                content,
                origin);
    }

    /**
     * Returns a copy whose values were rounded to a grid, as integers with a calibration or text with few decimals
     * are, so that this rounding is never fitted.
     *
     * @param steps the grid's spacing for each channel, in the channel's units; 0 where there is none
     */
    public ViewInfo withSteps(double[] steps) {
        requireOnePerChannel(steps.length, "rounding steps");
        Rounding grid = new Rounding(rounding.singlePrecision, steps.clone());
        return new ViewInfo(name, channels, timeline, channelNames, channelTypes, grid, confounds, content, origin);
    }

    /** Returns a copy of a kind. */
    public ViewInfo withKind(Kind kind) {
        return with(new Content(kind, content.oneMean, content.artefacts));
    }

    /** Returns a copy whose runs are centred together, whatever the options of a fit say. */
    public ViewInfo withOneMean() {
        return with(new Content(content.kind, true, content.artefacts));
    }

    /** Returns a copy with the artefacts that were taken out of it, each named by its channel. */
    public ViewInfo withArtefacts(List<Timeline.Event> artefacts) {
        return with(new Content(content.kind, content.oneMean, List.copyOf(artefacts)));
    }

    /** Returns a copy with an origin. */
    public ViewInfo withOrigin(Origin newOrigin) {
        return new ViewInfo(
                name, channels, timeline, channelNames, channelTypes, rounding, confounds, content, newOrigin);
    }

    /** Describes some of the channels, in this order. */
    public ViewInfo select(int[] chosen) {
        return new ViewInfo(
                name,
                chosen.length,
                timeline,
                select(channelNames, chosen),
                select(channelTypes, chosen),
                new Rounding(
                        rounding.singlePrecision,
                        Arrays.stream(chosen).mapToDouble(this::step).toArray()),
                confounds,
                content,
                origin == null ? null : origin.select(chosen));
    }

    /** Returns what the view's reader noted, if anything. */
    public Optional<Origin> origin() {
        return Optional.ofNullable(origin);
    }

    /** Returns the name that messages use: a file's, as a rule. */
    public String name() {
        return name;
    }

    /** Returns the number of channels (sensors, regions or voxels). */
    public int channels() {
        return channels;
    }

    /** Returns the number of samples over all runs. */
    public long samples() {
        return samples;
    }

    /** Returns the length of each run, in samples. */
    public List<Long> runs() {
        return runs;
    }

    /** Returns the lengths of the stretches that are each centred on their own: the runs, or all of them together. */
    public List<Long> centredRuns() {
        return content.oneMean ? List.of(samples) : runs;
    }

    /** Returns what was recorded. */
    public Kind kind() {
        return content.kind;
    }

    /** Returns the artefacts that cleaning found and took out. */
    public List<Timeline.Event> artefacts() {
        return content.artefacts;
    }

    /** Returns the sampling rate, the time of each sample, the events and what is known to be missing. */
    public Timeline timeline() {
        return timeline;
    }

    /** Returns the nuisance signals that cleaning may use. */
    public Confounds confounds() {
        return confounds;
    }

    /** Returns one name for each channel, or nothing if they are unnamed. */
    public List<String> channelNames() {
        return channelNames;
    }

    /** Returns one sensor type for each channel, or nothing if they are unknown. */
    public List<String> channelTypes() {
        return channelTypes;
    }

    /** Returns whether the values were stored in single precision. */
    public boolean singlePrecision() {
        return rounding.singlePrecision;
    }

    /** Returns the spacing of the grid that a channel was rounded to, or 0. */
    public double step(int channel) {
        return rounding.steps.length == 0 ? 0 : rounding.steps[channel];
    }

    /** Returns how messages refer to a channel: "channel 3", or "channel 3 (Cz)". */
    public String describeChannel(int channel) {
        return "channel " + channel + (channelNames.isEmpty() ? "" : " (" + channelNames.get(channel) + ")");
    }

    @Override
    public String toString() {
        return name + " (" + channels + " channels, " + samples + " samples)";
    }

    private ViewInfo with(Content changed) {
        return new ViewInfo(name, channels, timeline, channelNames, channelTypes, rounding, confounds, changed, origin);
    }

    private static List<String> select(List<String> all, int[] chosen) {
        return all.isEmpty() ? all : Arrays.stream(chosen).mapToObj(all::get).toList();
    }

    private void requireOnePerChannel(int count, String what) {
        if (count != channels && count != 0) {
            throw new InvalidInputException(name + " has " + channels + " channels, but " + count + " " + what
                    + " were given. Give one for each channel.");
        }
    }
}
