package org.shica.internal.data;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.blas.Lease;

/** A source as its owner hands it out: perhaps described anew, with checked blocks, and holding the owner's lease. */
public record WrappedView(ViewSource source, ViewInfo info, Lease lease) implements DerivedView {
    public WrappedView {
        if (info.channels() != source.info().channels()
                || info.samples() != source.info().samples()) {
            throw new InvalidInputException(info + " does not describe " + source.info() + ". Keep its shape.");
        }
    }

    @Override
    public ViewReader open() {
        lease.acquire();
        try {
            return new Reader(source.open(), info, lease, new AtomicBoolean());
        } catch (RuntimeException | Error e) {
            lease.release();
            throw e;
        }
    }

    private record Reader(ViewReader inner, ViewInfo info, Lease lease, AtomicBoolean closed) implements ViewReader {
        @Override
        public void read(
                int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride) {
            if (closed.get()) {
                throw new IllegalStateException("This reader of " + info.name() + " is closed.");
            }
            Objects.checkFromIndexSize(firstChannel, channels, info.channels());
            Objects.checkFromIndexSize(firstSample, samples, info.samples());
            inner.read(firstChannel, channels, firstSample, samples, into, offset, stride);
        }

        @Override
        public void close() {
            if (!closed.getAndSet(true)) {
                try {
                    inner.close();
                } finally {
                    lease.release();
                }
            }
        }
    }
}
