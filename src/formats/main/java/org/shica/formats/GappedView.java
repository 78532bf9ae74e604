package org.shica.formats;

import java.util.Arrays;
import java.util.List;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/**
 * A view with NaN in the place of some runs.
 *
 * @param stored the runs that are there, one after another
 * @param present for each of {@code info}'s runs, whether it is among those
 */
record GappedView(ViewSource stored, ViewInfo info, List<Boolean> present) implements ViewSource {
    @Override
    public long bytesWhileOpen() {
        return stored.bytesWhileOpen();
    }

    @Override
    public ViewReader open() {
        ViewReader inner = stored.open();
        return new ViewReader() {
            @Override
            public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                long start = 0;
                long skipped = 0;
                for (int run = 0; run < present.size(); run++) {
                    long length = info.runs().get(run);
                    long from = Math.max(start, first);
                    int count = (int) Math.max(0, Math.min(start + length, first + samples) - from);
                    int place = at + (int) (from - first);
                    if (count > 0 && present.get(run)) {
                        inner.read(channel, channels, from - skipped, count, into, place, stride);
                    } else if (count > 0) {
                        for (int c = 0; c < channels; c++) {
                            Arrays.fill(into, place + c * stride, place + c * stride + count, Double.NaN);
                        }
                    }
                    skipped += present.get(run) ? 0 : length;
                    start += length;
                }
            }

            @Override
            public void close() {
                inner.close();
            }
        };
    }
}
