package org.shica.internal.data;

import java.util.List;
import org.shica.ViewReader;

/** Several views' channels, one view below the other. */
public record Stack(List<? extends ViewReader> readers, int[] channels) implements Samples {
    @Override
    public void read(long first, int count, double[] into, int stride) {
        int row = 0;
        for (int i = 0; i < channels.length; i++) {
            readers.get(i).read(0, channels[i], first, count, into, row * stride, stride);
            row += channels[i];
        }
    }
}
