package org.shica.internal.data.pass;

import java.io.Serializable;
import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;

/** What a pass makes of each projected tile. Immutable, and small enough to send to other machines. */
public interface Response extends Serializable {
    /** Leaves the projection as it is, so that a pass multiplies by the covariance. */
    Response LINEAR = new Linear();

    /** Returns how many sums {@link #apply} adds to. */
    int sums();

    /**
     * Replaces the first {@code count} values of each row in place, and adds to the sums from {@code at}.
     *
     * @param rows one for each row of the operator, {@link Kernels#TILE} apart
     * @param first the index of the tile's first sample
     */
    void apply(Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at);

    /** See {@link #LINEAR}. */
    record Linear() implements Response {
        @Override
        public int sums() {
            return 0;
        }

        @Override
        public void apply(
                Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at) {}
    }
}
