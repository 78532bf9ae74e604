package org.shica.cli;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.shica.CancelledException;
import org.shica.ProgressListener;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.npy.NpyWriter;

/** Copies views to npy files block by block, with one count of progress for all. Thread-safe. */
final class ViewWriter {
    private static final int BLOCK_VALUES = 1 << 21;
    private static final int BLOCK_SAMPLES = 1 << 13;

    private final ProgressListener listener;
    private final long totalValues;
    private final AtomicLong written = new AtomicLong();

    ViewWriter(ProgressListener listener, long totalValues) {
        this.listener = listener;
        this.totalValues = totalValues;
    }

    void write(ViewSource view, Path path, boolean singlePrecision) {
        int channels = view.info().channels();
        long samples = view.info().samples();
        int width = (int) Math.min(samples, BLOCK_SAMPLES);
        int height = Math.min(channels, BLOCK_VALUES / width);
        double[] block = new double[height * width];
        try (ViewReader reader = view.open();
                NpyWriter file = singlePrecision
                        ? NpyWriter.createSingle(path, channels, samples)
                        : NpyWriter.create(path, channels, samples)) {
            for (int channel = 0; channel < channels; channel += height) {
                int rows = Math.min(height, channels - channel);
                for (long sample = 0; sample < samples; sample += width) {
                    int columns = (int) Math.min(width, samples - sample);
                    reader.read(channel, rows, sample, columns, block, 0, columns);
                    file.write(channel, rows, sample, columns, block);
                    advance((long) rows * columns);
                }
            }
        }
    }

    private void advance(long values) {
        if (Interruption.requested()) {
            throw new CancelledException();
        }
        listener.progress("simulating", written.addAndGet(values), totalValues);
    }
}
