package org.shica.formats.internal.signal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.formats.space.Space;

/**
 * One run of one subject, as a reader found it.
 *
 * @param pieces consecutive in time; more than one where a recording is split over files
 * @param channels one for each channel, or none if the file does not describe them
 * @param space null for plain channels
 */
public record Recording(
        List<Signal> pieces,
        List<Channel> channels,
        Rounding rounding,
        Origin origin,
        @Nullable Space space) {
    /**
     * How a recording was stored.
     *
     * @param part its name within a file that holds several; else empty
     * @param samplingRate in Hz; NaN if unknown
     */
    public record Origin(String format, String part, String layout, String storedType, double samplingRate) {}

    /** Returns a recording whose file says no more than this. */
    public static Recording of(String format, String layout, Signal signal, double samplingRate) {
        double rate = samplingRate > 0 && Double.isFinite(samplingRate) ? samplingRate : Double.NaN;
        Origin origin = new Origin(format, "", layout, signal.numbers().type().label(), rate);
        return new Recording(List.of(signal), List.of(), Rounding.of(signal), origin, null);
    }

    /** Returns a copy with described channels. */
    public Recording withChannels(List<Channel> described) {
        return new Recording(pieces, List.copyOf(described), rounding, origin, space);
    }

    /** Returns a copy that lies in a space. */
    public Recording withSpace(Space newSpace) {
        return new Recording(pieces, channels, rounding, origin, newSpace);
    }

    /** Returns a copy that is one of several in its file. */
    public Recording withPart(String part) {
        Origin named = new Origin(origin.format, part, origin.layout, origin.storedType, origin.samplingRate);
        return new Recording(pieces, channels, rounding, named, space);
    }

    /** Returns this recording and its continuation, as one run. */
    public Recording followedBy(Recording next) {
        List<Signal> both = Stream.concat(pieces.stream(), next.pieces.stream()).toList();
        return new Recording(both, channels, rounding.coarser(next.rounding), origin, space);
    }

    /** Returns some of the channels, given in ascending order. */
    public Recording select(int[] kept) {
        List<Channel> described = channels.isEmpty()
                ? channels
                : Arrays.stream(kept).mapToObj(channels::get).toList();
        List<Signal> signals = pieces.stream().map(piece -> piece.select(kept)).toList();
        return new Recording(signals, described, rounding.select(kept), origin, space);
    }

    /** Returns the number of channels. */
    public int channelCount() {
        return pieces.get(0).channels();
    }

    /** Returns the number of samples. */
    public long samples() {
        return pieces.stream().mapToLong(Signal::samples).sum();
    }

    /** Returns the channels' names, or nothing. */
    public List<String> channelNames() {
        return channels.stream().map(Channel::name).toList();
    }
}
