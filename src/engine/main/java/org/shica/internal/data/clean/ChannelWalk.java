package org.shica.internal.data.clean;

import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Spans;

/**
 * Reads a view in blocks, and cuts them by channel and run.
 *
 * @param runs each run's first sample, and then the number of samples
 */
record ChannelWalk(ViewInfo info, long[] runs, ViewReader reader, Workers workers) {
    /** Takes one channel's samples from {@code first} on, all in one run. */
    interface Visitor {
        void visit(int run, int channel, long first, double[] values, int from, int to);
    }

    /** Visits each channel's samples in order. The channels of a wide view are spread over the threads. */
    void visitAll(Visitor visitor) {
        int channels = info.channels();
        long samples = info.samples();
        boolean wide = channels > samples;
        int height = wide ? Projection.wideBlock(channels, samples) : channels;
        int width = wide ? (int) samples : Projection.longBlock(channels, samples);
        PerThread<double[]> blocks = new PerThread<>(workers, () -> new double[height * width]);
        workers.forEach("", (channels + height - 1) / height, (index, slot) -> {
            int top = index * height;
            int rows = Math.min(height, channels - top);
            double[] block = blocks.get(slot);
            for (long first = 0; first < samples; first += width) {
                workers.checkCancelled();
                int count = (int) Math.min(width, samples - first);
                reader.read(top, rows, first, count, block, 0, width);
                Spans.visit(runs, first, count, (run, skipped, done, part) -> {
                    for (int r = 0, from = (int) done; r < rows; r++, from += width) {
                        visitor.visit(run, top + r, runs[run] + skipped, block, from, from + (int) part);
                    }
                });
            }
        });
    }
}
