package org.shica;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Lease;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.data.BufferView;
import org.shica.internal.data.FrameView;
import org.shica.internal.data.OwnedView;
import org.shica.internal.data.SampleRange;
import org.shica.internal.data.WrappedView;

/**
 * The recordings of one study: m views, each channels × n. Views may differ in channels and units.
 *
 * <p>Thread-safe. {@link #close} frees the native memory that {@code copyOf} took. Using closed views, or closing them
 * while they are being read, throws {@link IllegalStateException}. Selections share the data, and end with it.
 */
public final class Views implements AutoCloseable {
    private final List<ViewSource> sources;
    private final List<OwnedView> owned;
    private final Lease lease = new Lease("These views");

    private Views(List<? extends ViewSource> sources, List<OwnedView> owned) {
        if (sources.isEmpty()) {
            throw new InvalidInputException("There are no views. Give one recording for each subject.");
        }
        this.sources = sources.stream()
                .<ViewSource>map(source -> new WrappedView(source, source.info(), lease))
                .toList();
        this.owned = owned;
    }

    /** Copies m arrays, each channels × n, to native memory. */
    public static Views copyOf(double[][]... views) {
        List<OwnedView> copies = OwnedView.copyAll(views.length, i -> OwnedView.copyOf(defaultName(i), views[i]));
        return new Views(copies, copies);
    }

    /** Copies m arrays, each channels × n, to native memory. */
    public static Views copyOf(float[][]... views) {
        List<OwnedView> copies = OwnedView.copyAll(views.length, i -> OwnedView.copyOf(defaultName(i), views[i]));
        return new Views(copies, copies);
    }

    /**
     * Uses the caller's buffers, direct or not, in place. They are never written to, and must not change while in use.
     * A buffer that is confined to one thread serves only work on that thread, with {@code threads(1)}.
     *
     * <p>For each sample's channels side by side, call {@link #wrapFrames(int, DoubleBuffer...)}.
     *
     * @param samples n
     * @param views one for each view: from its position to its limit, one channel's n samples after another's
     */
    public static Views wrap(int samples, DoubleBuffer... views) {
        return each(views.length, i -> BufferView.of(defaultName(i), views[i], samples));
    }

    /** Does what {@link #wrap(int, DoubleBuffer...)} does, for single precision. */
    public static Views wrap(int samples, FloatBuffer... views) {
        return each(views.length, i -> BufferView.of(defaultName(i), views[i], samples));
    }

    /**
     * Does what {@link #wrap(int, DoubleBuffer...)} does, for interleaved channels as amplifiers send them.
     *
     * @param samples n
     * @param views one for each view: from its position to its limit, one sample's channels after another's
     */
    public static Views wrapFrames(int samples, DoubleBuffer... views) {
        return each(views.length, i -> FrameView.of(defaultName(i), views[i], samples));
    }

    /** Does what {@link #wrapFrames(int, DoubleBuffer...)} does, for single precision. */
    public static Views wrapFrames(int samples, FloatBuffer... views) {
        return each(views.length, i -> FrameView.of(defaultName(i), views[i], samples));
    }

    /**
     * Does what {@link #wrap(int, DoubleBuffer...)} does, for one buffer that holds all views.
     *
     * @param frames from its position to its limit, one frame after another. A frame is one sample's channels side by
     *     side, view after view.
     * @param channels the number of channels of each view
     */
    public static Views wrapFrames(DoubleBuffer frames, int... channels) {
        return each(channels.length, i -> FrameView.of(defaultName(i), frames, channels, i));
    }

    /** Does what {@link #wrapFrames(DoubleBuffer, int...)} does, for single precision. */
    public static Views wrapFrames(FloatBuffer frames, int... channels) {
        return each(channels.length, i -> FrameView.of(defaultName(i), frames, channels, i));
    }

    /** Uses views that are read block by block, such as files. */
    public static Views of(List<? extends ViewSource> sources) {
        return new Views(sources, List.of());
    }

    /** Returns m, the number of views. */
    public int count() {
        return sources.size();
    }

    /** Returns n, and refuses views whose lengths or runs differ. */
    public long samples() {
        return AlignmentCheck.require(sources);
    }

    /** Returns one view. */
    public ViewSource source(int view) {
        if (view < 0 || view >= count()) {
            throw new InvalidInputException(
                    "There is no view " + view + ". The views count from 0 to " + (count() - 1) + ".");
        }
        return sources.get(view);
    }

    /** Returns every view, in order. */
    public List<ViewSource> sources() {
        return sources;
    }

    /** Returns the same data under new descriptions: names, channel types, runs. The shapes must stay. */
    public Views describedBy(List<ViewInfo> infos) {
        if (infos.size() != count()) {
            throw new InvalidInputException(
                    "There are " + count() + " views but " + infos.size() + " descriptions. Give one for each.");
        }
        return each(count(), i -> new WrappedView(source(i), infos.get(i), lease));
    }

    /** Returns some of the views, in the order given. */
    public Views select(int... views) {
        return each(views.length, i -> source(views[i]));
    }

    /** Returns the samples from {@code from} up to, but without, {@code to}. */
    public Views slice(long from, long to) {
        return of(sources.stream().map(s -> SampleRange.inside(s, from, to)).toList());
    }

    /** Returns all samples but those from {@code from} up to {@code to}: the training part of a fold. */
    public Views excluding(long from, long to) {
        return of(sources.stream().map(s -> SampleRange.outside(s, from, to)).toList());
    }

    /** Frees the native memory. Closing again does nothing. */
    @Override
    public void close() {
        if (lease.close()) {
            owned.forEach(OwnedView::close);
        }
    }

    private static Views each(int count, IntFunction<ViewSource> view) {
        return of(IntStream.range(0, count).mapToObj(view).toList());
    }

    private static String defaultName(int view) {
        return "view " + view;
    }
}
