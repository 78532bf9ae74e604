package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Wide views cut into blocks of channels, such that a row of a block is the same channel in every view. A view has zeros
 * in the rows that it lacks.
 */
final class ChannelBlocks implements Sweep.Views {
    /** A sweep is cut into this many tasks, whatever the number of threads. */
    static final int TASKS = 16;

    /** Each product with a block packs the other factor anew, so a block must be much the larger. */
    private static final int MAX_HEIGHT = 1024;

    private static final int BLOCK_VALUES = 1 << 21;
    private static final int READ_VALUES = 1 << 19;

    /** A file that is stored sample by sample needs this many channels in one read. */
    private static final int MIN_HEIGHT = 256;

    /** A read goes on across this many channels that are not wanted. */
    private static final int MAX_GAP = 32;

    private final List<SharedView> views;
    private final ChannelLayout layout;
    private final int samples;
    private final int height;
    private final int readHeight;

    /** By view and block, the channels that lie there, in the view's order. */
    private final int[][][] channels;

    ChannelBlocks(List<SharedView> views, ChannelLayout layout) {
        this.views = views;
        this.layout = layout;
        samples = Math.toIntExact(views.get(0).samples());
        height = Math.max(
                MIN_HEIGHT, Math.min(Math.min(MAX_HEIGHT, BLOCK_VALUES / samples), layout.places() / TASKS + 1));
        readHeight = Math.max(MIN_HEIGHT, Math.min(height, READ_VALUES / samples));
        channels = new int[views.size()][][];
        Arrays.setAll(channels, i -> layout.byPlace(i, height));
    }

    @Override
    public Sweep sweep(List<Matrix> courses, int common, boolean single, Workers workers) {
        return new AxisSweep(this, courses, common, single, workers);
    }

    ChannelLayout layout() {
        return layout;
    }

    List<SharedView> views() {
        return views;
    }

    int samples() {
        return samples;
    }

    int count() {
        return channels[0].length;
    }

    /** Returns the rows of every block but the last. */
    int height() {
        return height;
    }

    int height(int block) {
        return Math.min(height, layout.places() - block * height);
    }

    /** Returns the channels that a view has in a block. Nobody writes to them. */
    int[] channels(int view, int block) {
        return channels[view][block];
    }

    int row(int view, int channel) {
        return layout.place(view, channel) % height;
    }

    /** Returns the rows of a block that only one view has. */
    int[] untiedRows(int block) {
        return IntStream.range(0, height(block))
                .filter(row -> !layout.isTied(block * height + row))
                .toArray();
    }

    /** Returns the workspace of {@link #read}. */
    double[] newBuffer() {
        return new double[Math.multiplyExact(readHeight, samples)];
    }

    /** Reads a view's block into the first rows of some room, and returns those. */
    Block read(int view, ViewReader reader, int block, double[] buffer, Block room) {
        SharedView source = views.get(view);
        int[] wanted = channels[view][block];
        boolean[] filled = new boolean[height(block)];
        for (int from = 0, to; from < wanted.length; from = to) {
            to = from + 1;
            while (to < wanted.length
                    && wanted[to] - wanted[to - 1] <= MAX_GAP
                    && source.span(wanted[from], wanted[to] + 1) <= readHeight) {
                to++;
            }
            source.read(reader, wanted[from], wanted[to - 1] + 1, 0, samples, buffer, samples);
            for (int k = from; k < to; k++) {
                int row = row(view, wanted[k]);
                room.rows(row, 1).write(buffer, (wanted[k] - wanted[from]) * samples);
                filled[row] = true;
            }
        }
        Arrays.fill(buffer, 0, samples, 0);
        for (int row = 0; row < filled.length; row++) {
            if (!filled[row]) {
                room.rows(row, 1).write(buffer, 0);
            }
        }
        return room.rows(0, filled.length);
    }
}
