package org.shica.formats;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.formats.internal.model.FileOrigin;
import org.shica.formats.internal.signal.Piece;

/** A view that is read from files. It knows its open readers, so that its study can close them. */
final class FileView implements ViewSource {
    private final ViewInfo info;
    private final ViewDescription description;
    private final Piece samples;
    private final Set<Reader> readers = ConcurrentHashMap.newKeySet();

    FileView(ViewInfo info, ViewDescription description, Piece samples) {
        this.info = info;
        this.description = description;
        this.samples = samples;
    }

    @Override
    public ViewInfo info() {
        return info;
    }

    /** Returns the view with its space and these options as its origin, for a model to remember. */
    FileView readBy(ReadOptions options) {
        return new FileView(
                info.withOrigin(new FileOrigin(description.space(), options.remembered())), description, samples);
    }

    ViewDescription description() {
        return description;
    }

    @Override
    public ViewReader open() {
        Reader reader = new Reader(samples.open());
        readers.add(reader);
        return reader;
    }

    @Override
    public long bytesWhileOpen() {
        return samples.bytesWhileOpen();
    }

    @Override
    public boolean resident() {
        return samples.resident();
    }

    void closeReaders() {
        readers.forEach(Reader::close);
    }

    private final class Reader implements ViewReader {
        private final ViewReader inner;

        Reader(ViewReader inner) {
            this.inner = inner;
        }

        @Override
        public void read(int channel, int channels, long first, int count, double[] into, int offset, int stride) {
            Objects.checkFromIndexSize(first, count, info.samples());
            inner.read(channel, channels, first, count, into, offset, stride);
        }

        @Override
        public void close() {
            if (readers.remove(this)) {
                inner.close();
            }
        }
    }
}
