package org.shica.internal.arithmetic.blas;

/** A long array of doubles outside the heap. Threads may read and write different parts at once. */
public interface DoubleStore extends AutoCloseable {
    void read(long index, double[] into, int offset, int length);

    void write(long index, double[] from, int offset, int length);

    @Override
    void close();
}
