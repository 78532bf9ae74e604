package org.shica.internal.data;

import java.nio.Buffer;
import java.util.Arrays;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Staging;

/**
 * A caller's buffer of doubles or floats, each sample's channels side by side, read in place.
 *
 * @param start where this view's channels begin in a frame
 */
public record FrameView(ViewInfo info, Buffer frames, int start, int frameLength) implements ViewSource, ViewReader {
    /** A tile of this many values is transposed inside the first-level cache. */
    private static final int TILE_VALUES = 2048;

    /** So a tile has 32 samples or more, and fills whole cache lines of each channel. */
    private static final int TILE_CHANNELS = 64;

    /** Takes a buffer that holds this view alone. */
    public static FrameView of(String name, Buffer buffer, int samples) {
        return of(name, buffer, new int[] {BufferView.channels(name, buffer, samples)}, 0);
    }

    /** Takes one of the views whose channels, view after view, make each frame. */
    public static FrameView of(String name, Buffer buffer, int[] channels, int view) {
        int length = Buffers.frameLength(channels);
        return new FrameView(
                BufferView.describe(name, buffer, channels[view], Buffers.frames(buffer.remaining(), length)),
                buffer.slice(),
                Arrays.stream(channels, 0, view).sum(),
                length);
    }

    @Override
    public ViewReader open() {
        return this;
    }

    @Override
    public boolean resident() {
        return true;
    }

    @Override
    public void read(
            int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
        int longest = TILE_VALUES / Math.max(1, Math.min(TILE_CHANNELS, channels));
        try (Staging staging = Staging.of(TILE_VALUES)) {
            double[] tile = staging.values();
            for (int t = 0; t < samples; t += longest) {
                int count = Math.min(longest, samples - t);
                for (int c = 0; c < channels; c += TILE_CHANNELS) {
                    int width = Math.min(TILE_CHANNELS, channels - c);
                    gather((int) (firstSample + t) * frameLength + start + firstChannel + c, width, count, tile);
                    transpose(tile, width, count, into, offset + c * stride + t, stride);
                }
            }
        }
    }

    /** Packs some channels of consecutive frames. */
    private void gather(int index, int width, int count, double[] tile) {
        int run = width == frameLength ? count : 1;
        for (int t = 0; t < count; t += run) {
            Buffers.copy(info.name(), frames, index + t * frameLength, tile, t * width, run * width);
        }
    }

    private static void transpose(double[] tile, int width, int count, double[] into, int offset, int stride) {
        for (int c = 0; c < width; c++) {
            int row = offset + c * stride;
            for (int t = 0; t < count; t++) {
                into[row + t] = tile[t * width + c];
            }
        }
    }
}
