package org.shica.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.internal.io.MemoryBytes;
import org.shica.formats.internal.signal.Signal;

/** A view whose samples are those of one or more stored signals, one after another. */
final class FileView implements ViewSource {
    private final ViewInfo info;
    private final ViewDescription description;
    private final List<String> runLabels;
    private final List<Signal> pieces;
    private final Set<Reader> readers = ConcurrentHashMap.newKeySet();

    FileView(ViewInfo info, ViewDescription description, List<String> runLabels, List<Signal> pieces) {
        this.info = info;
        this.description = description;
        this.runLabels = runLabels;
        this.pieces = pieces;
    }

    @Override
    public ViewInfo info() {
        return info;
    }

    /** Returns the label of each run, or nothing if they have none. */
    List<String> runLabels() {
        return runLabels;
    }

    ViewDescription description() {
        return description;
    }

    @Override
    public ViewReader open() {
        Reader reader = new Reader();
        readers.add(reader);
        try {
            pieces.forEach(piece -> reader.parts.add(piece.open()));
            return reader;
        } catch (RuntimeException e) {
            reader.close();
            throw e;
        }
    }

    @Override
    public long bytesWhileOpen() {
        return pieces.stream().mapToLong(Signal::bytesWhileOpen).sum();
    }

    @Override
    public boolean resident() {
        return pieces.stream().allMatch(piece -> piece.numbers().store() instanceof MemoryBytes);
    }

    void closeReaders() {
        readers.forEach(Reader::close);
    }

    private final class Reader implements ViewReader {
        private final List<ViewReader> parts = new ArrayList<>();

        @Override
        public void read(
                int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
            Objects.checkFromIndexSize(firstSample, samples, info.samples());
            long start = 0;
            for (int i = 0; i < parts.size(); i++) {
                long end = start + pieces.get(i).samples();
                long from = Math.max(start, firstSample);
                long count = Math.min(end, firstSample + samples) - from;
                if (count > 0) {
                    int skipped = (int) (from - firstSample);
                    parts.get(i)
                            .read(firstChannel, channels, from - start, (int) count, into, offset + skipped, stride);
                }
                start = end;
            }
        }

        @Override
        public void close() {
            if (readers.remove(this)) {
                parts.forEach(ViewReader::close);
            }
        }
    }
}
