package org.shica.formats.internal.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Confounds;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Span;
import org.shica.formats.space.Projector;
import org.shica.formats.space.Space;
import org.shica.internal.data.Stretches;

/**
 * One run of one subject, as a reader found it.
 *
 * @param pieces consecutive in time; more than one where a recording is split over files
 * @param channels one for each channel, or none if the file does not describe them
 * @param space null for plain channels
 * @param projectors those that the file stores, over these channels
 */
public record Recording(
        List<Piece> pieces,
        List<Channel> channels,
        Rounding rounding,
        Origin origin,
        Timing timing,
        @Nullable Space space,
        Confounds confounds,
        List<Projector> projectors) {
    /**
     * How a recording was stored.
     *
     * @param part its name within a file that holds several; else empty
     * @param emptyTail the empty rows that were left off a table's end, which are padding or else missing samples
     */
    public record Origin(StoredFormat format, String part, String layout, String storedType, int emptyTail) {}

    /** The confounds of samples that have since been resampled or averaged. */
    private record Unaligned(Confounds stored) implements Confounds.Table {
        @Override
        public String name() {
            return stored.name();
        }

        @Override
        public List<String> columns() {
            return stored.columns();
        }

        @Override
        public double[] column(String column) {
            throw new InvalidInputException(
                    name() + " has a row for each stored sample, so it cannot clean resampled or averaged data. Leave"
                            + " out option 'resample' and option 'epochs=average', or use no confounds.");
        }
    }

    /** Describes a recording without confounds or projectors. */
    public Recording(
            List<Piece> pieces,
            List<Channel> channels,
            Rounding rounding,
            Origin origin,
            Timing timing,
            @Nullable Space space) {
        this(
                pieces,
                channels,
                rounding,
                origin,
                timing,
                space,
                Confounds.none(timing.timeline().samples()),
                List.of());
    }

    /** Returns a recording whose file says no more than this. */
    public static Recording of(StoredFormat format, String layout, Signal signal, double samplingRate) {

        Origin origin = new Origin(format, "", layout, signal.numbers().type().label(), 0);
        return new Recording(
                List.of(signal),
                List.of(),
                Rounding.of(signal),
                origin,
                Timing.continuous(signal.samples(), samplingRate),
                null);
    }

    /** Returns a copy with described channels. */
    public Recording withChannels(List<Channel> described) {
        return new Recording(pieces, List.copyOf(described), rounding, origin, timing, space, confounds, projectors);
    }

    /** Returns a copy with a timing. If that is longer, its missing spans stand between this recording's samples. */
    public Recording withTiming(Timing newTiming) {
        Timeline timeline = newTiming.timeline();
        return timeline.samples() == samples() ? retimed(newTiming) : cut(around(timeline, true), newTiming);
    }

    /** Returns a copy with another timeline of the same length. */
    public Recording withTimeline(Timeline timeline) {
        return retimed(timing.with(timeline));
    }

    private Recording retimed(Timing newTiming) {
        return new Recording(pieces, channels, rounding, origin, newTiming, space, confounds, projectors);
    }

    /** Returns the samples of these spans, which are in order and apart. */
    public Recording select(List<Span> spans) {
        return cut(Stretches.of(spans), timing.with(timeline().select(spans)));
    }

    /** Returns a copy in which runs also start at these positions. */
    public Recording withRunsAt(List<Long> positions) {
        return withTimeline(timeline().withRunsAt(positions));
    }

    /** Returns a copy in which these samples are missing as well. */
    public Recording alsoMissing(List<Span> spans) {
        Timeline timeline = timeline().alsoMissing(spans);
        return cut(around(timeline, false), timing.with(timeline));
    }

    /** Returns stretches of this recording, which {@code newTiming} describes. */
    public Recording cut(Stretches kept, Timing newTiming) {
        return withPieces(List.of(new Splice(pieces, kept)), newTiming).withConfounds(kept.confounds(confounds));
    }

    /** Returns the stretches of a timeline whose missing spans stand between stored samples, or else replace some. */
    private static Stretches around(Timeline timeline, boolean between) {
        List<Span> spans = new ArrayList<>();
        long done = 0;
        long inserted = 0;
        for (Span gap : timeline.missing()) {
            spans.add(new Span(done, gap.from()).shifted(-inserted));
            spans.add(Stretches.gap(gap.samples()));
            done = gap.to();
            inserted += between ? gap.samples() : 0;
        }
        spans.add(new Span(done, timeline.samples()).shifted(-inserted));
        return Stretches.of(spans);
    }

    /** Returns other samples of the same channels, which the confounds no longer describe. */
    public Recording withPieces(List<Piece> newPieces, Timing newTiming) {
        Confounds unaligned =
                Confounds.of(new Unaligned(confounds), newTiming.timeline().samples());
        return new Recording(newPieces, channels, rounding, origin, newTiming, space, unaligned, projectors);
    }

    /** Returns a copy with confounds, which are cut whenever its samples are. */
    public Recording withConfounds(Confounds rows) {
        return new Recording(pieces, channels, rounding, origin, timing, space, rows, projectors);
    }

    /** Returns a copy with projectors, which does not apply them. */
    public Recording withProjectors(List<Projector> stored) {
        return new Recording(pieces, channels, rounding, origin, timing, space, confounds, stored);
    }

    /** Returns other channels over the same samples, without projectors. */
    public Recording withChannelsFrom(
            Piece piece, List<Channel> described, Rounding newRounding, @Nullable Space newSpace) {
        return new Recording(List.of(piece), described, newRounding, origin, timing, newSpace, confounds, List.of());
    }

    /** Returns the time of each sample. */
    public Timeline timeline() {
        return timing.timeline();
    }

    /** Returns the rate in Hz, or NaN. */
    public double samplingRate() {
        return timing.timeline().samplingRate();
    }

    /** Returns a copy that lies in a space. */
    public Recording withSpace(Space newSpace) {
        return new Recording(pieces, channels, rounding, origin, timing, newSpace, confounds, projectors);
    }

    /** Returns a copy that is one of several in its file. */
    public Recording withPart(String part) {
        Origin named = new Origin(origin.format, part, origin.layout, origin.storedType, origin.emptyTail);
        return new Recording(pieces, channels, rounding, named, timing, space, confounds, projectors);
    }

    /** Returns a copy with another description of its layout. */
    public Recording withLayout(String layout) {
        Origin laidOut = new Origin(origin.format, origin.part, layout, origin.storedType, origin.emptyTail);
        return new Recording(pieces, channels, rounding, laidOut, timing, space, confounds, projectors);
    }

    /** Returns this recording and its continuation. */
    public Recording followedBy(Recording next) {
        List<Piece> both = Stream.concat(pieces.stream(), next.pieces.stream()).toList();
        return new Recording(
                both,
                channels,
                rounding.coarser(next.rounding),
                origin,
                timing.followedBy(next.timing),
                space,
                Confounds.join(List.of(confounds, next.confounds)),
                projectors);
    }

    /** Returns some of the channels, given in ascending order. */
    public Recording select(int[] kept) {
        List<Channel> described = channels.isEmpty()
                ? channels
                : Arrays.stream(kept).mapToObj(channels::get).toList();
        List<Piece> signals = pieces.stream().map(piece -> piece.select(kept)).toList();
        List<Projector> narrowed =
                projectors.stream().map(projector -> projector.select(kept)).toList();
        return new Recording(signals, described, rounding.select(kept), origin, timing, space, confounds, narrowed);
    }

    /** Returns the number of channels. */
    public int channelCount() {
        return pieces.get(0).channels();
    }

    /** Returns the number of samples, the missing ones included. */
    public long samples() {
        return pieces.stream().mapToLong(Piece::samples).sum();
    }

    /** Returns the channels' names, or nothing. */
    public List<String> channelNames() {
        return channels.stream().map(Channel::name).toList();
    }
}
