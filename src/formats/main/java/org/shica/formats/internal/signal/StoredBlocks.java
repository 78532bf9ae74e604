package org.shica.formats.internal.signal;

import org.shica.internal.data.Spans;

/** The blocks of bytes in which a file stores its samples: EDF records, FIF buffers, epochs, or just one. */
public interface StoredBlocks {
    /** Returns the number of samples in all blocks. */
    long samples();

    /** Returns the byte position of a sample, before a channel's offset is added. */
    long position(long sample, long sampleStride);

    /** Returns how many samples, from this one on, lie in its block. */
    long remaining(long sample);

    /** Returns a single block. */
    static StoredBlocks one(long start, long samples) {
        return new Even(start, 1, samples, 0);
    }

    /** Blocks of {@code length} samples each, which start {@code stride} bytes apart. */
    record Even(long start, long count, long length, long stride) implements StoredBlocks {
        @Override
        public long samples() {
            return count * length;
        }

        @Override
        public long position(long sample, long sampleStride) {
            return start + sample / length * stride + sample % length * sampleStride;
        }

        @Override
        public long remaining(long sample) {
            return length - sample % length;
        }
    }

    /** Block i starts at byte {@code starts[i]} and holds the samples from {@code firsts[i]} to the next. */
    record Listed(long[] starts, long[] firsts) implements StoredBlocks {
        @Override
        public long samples() {
            return firsts[starts.length];
        }

        @Override
        public long position(long sample, long sampleStride) {
            int block = Spans.indexOf(firsts, sample);
            return starts[block] + (sample - firsts[block]) * sampleStride;
        }

        @Override
        public long remaining(long sample) {
            return firsts[Spans.indexOf(firsts, sample) + 1] - sample;
        }
    }
}
