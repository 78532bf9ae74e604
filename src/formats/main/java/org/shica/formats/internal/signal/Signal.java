package org.shica.formats.internal.signal;

import org.shica.InvalidInputException;
import org.shica.ViewReader;
import org.shica.formats.internal.io.CompressedBytes;
import org.shica.formats.internal.io.Limits;

/**
 * Channels by samples in a store. Channel c at sample t starts at byte
 * {@code offsets[c] + blocks.position(t, sampleStride)}, which describes the layout of every format that is read.
 *
 * @param offsets ascending, in bytes
 * @param sampleStride the bytes from one sample to the next within a block
 */
public record Signal(Numbers numbers, long[] offsets, long sampleStride, StoredBlocks blocks, Calibration calibration)
        implements Piece {

    /** Refuses an empty signal, and one that reaches beyond its store. */
    public Signal {
        if (offsets.length == 0 || blocks.samples() < 1) {
            throw new InvalidInputException(numbers.store().name() + " is empty: it has " + offsets.length
                    + " channels and " + blocks.samples() + " samples. Give a file with data.");
        }
        long first = blocks.position(0, sampleStride);
        long last = blocks.position(blocks.samples() - 1, sampleStride) + offsets[offsets.length - 1];
        numbers.store().require(first, last + numbers.width() - first);
    }

    /** Returns a matrix from byte {@code start} on, in which each sample's channels are adjacent. */
    public static Signal multiplexed(Numbers numbers, long start, long channels, long samples) {
        return new StoredArray("", numbers, start, new long[] {channels, samples}, true).signal(0, false);
    }

    /** Returns a matrix from byte {@code start} on, in which each channel's samples are adjacent. */
    public static Signal byChannel(Numbers numbers, long start, long channels, long samples) {
        return new StoredArray("", numbers, start, new long[] {channels, samples}, false).signal(0, false);
    }

    /** Returns the offsets of channels that are {@code stride} bytes apart. */
    public static long[] evenOffsets(String file, long channels, long stride) {
        int count = Limits.atMost(file, channels, Limits.CHANNELS, "channels");
        Limits.requireHeap(file, 4L * Long.BYTES * count);
        long[] offsets = new long[count];
        for (int c = 0; c < count; c++) {
            offsets[c] = c * stride;
        }
        return offsets;
    }

    @Override
    public int channels() {
        return offsets.length;
    }

    @Override
    public long samples() {
        return blocks.samples();
    }

    /** Returns a copy with a calibration. */
    public Signal calibrated(Calibration newCalibration) {
        return new Signal(numbers, offsets, sampleStride, blocks, newCalibration);
    }

    @Override
    public Signal select(int[] channels) {
        long[] selected = new long[channels.length];
        for (int c = 0; c < channels.length; c++) {
            selected[c] = offsets[channels[c]];
        }
        return new Signal(numbers, selected, sampleStride, blocks, calibration.select(channels));
    }

    /** Returns the calibrated size of one stored unit for each channel, or nothing if values are not integers. */
    public double[] steps() {
        double[] steps = new double[numbers.type().integral() ? channels() : 0];
        for (int c = 0; c < steps.length; c++) {
            steps[c] = Math.abs(calibration.scale(c));
        }
        return steps;
    }

    /** Starts reading. Of a compressed store, only these channels are loaded, in their stored type. */
    @Override
    public ViewReader open() {
        return numbers.store() instanceof CompressedBytes compressed
                ? SignalLoader.load(this, compressed)
                : new SignalReader(this, numbers.store().open());
    }

    @Override
    public boolean resident() {
        return numbers.store().resident();
    }

    @Override
    public long bytesWhileOpen() {
        return numbers.store() instanceof CompressedBytes
                ? channels() * samples() * numbers.width()
                : numbers.store().bytesWhileOpen();
    }

    boolean samplesAdjacent() {
        return sampleStride == numbers.width();
    }
}
