package org.shica.internal.data;

/** Rows of samples, read in blocks. Threads may read at once, unless a class says otherwise. */
@FunctionalInterface
public interface Samples {
    /** Copies every row's samples from {@code first} on: row r, sample first + t goes to r × stride + t. */
    void read(long first, int count, double[] into, int stride);
}
