package org.shica.perf.workload;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;

/**
 * A view that counts the values read from it.
 *
 * @param resident false to pass for a file, which the engine copies into tiles of its own
 */
public record MeteredView(ViewSource view, boolean resident, LongAdder values) implements ViewSource {
    public static List<MeteredView> all(Workload workload, boolean resident, LongAdder values) {
        return workload.views().sources().stream()
                .map(view -> new MeteredView(view, resident, values))
                .toList();
    }

    @Override
    public ViewInfo info() {
        return view.info();
    }

    @Override
    public ViewReader open() {
        ViewReader reader = view.open();
        return new ViewReader() {
            @Override
            public void read(int channel, int channels, long first, int samples, double[] into, int at, int stride) {
                values.add((long) channels * samples);
                reader.read(channel, channels, first, samples, into, at, stride);
            }

            @Override
            public void close() {
                reader.close();
            }
        };
    }
}
