package org.shica;

/** Reads rectangular blocks of one view. Several threads call {@link #read} at once, in any order. */
public interface ViewReader extends AutoCloseable {
    /**
     * Copies a block, in the view's own units. The value of channel {@code firstChannel + c} at sample
     * {@code firstSample + t} goes to {@code into[offset + c * stride + t]}; other entries stay as they are.
     *
     * <p>Long recordings are read as all channels by a few hundred samples or more, wide ones as a few hundred channels
     * or more by all samples. The block lies inside the view.
     */
    void read(int firstChannel, int channels, long firstSample, int samples, double[] into, int offset, int stride);

    /** Frees what the reader holds. */
    @Override
    default void close() {}
}
