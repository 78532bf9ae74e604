package org.shica.internal.backend;

import java.io.Serializable;
import org.shica.internal.data.Samples;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.Workers;

/** Whitened views that a back end keeps in blocks of time, each with the stacked rows of all views. */
public interface RemoteBlocks {
    /** Blocks are quickest in whole tiles of this many samples. */
    int TILE = Kernels.TILE;

    /** One block, on the machine that has it. */
    interface Rows extends Samples {
        int rows();

        int samples();
    }

    /** What the engine does with a block. */
    interface Work extends Serializable {
        double[] apply(Rows block, Workers workers);
    }

    /** Makes one pass, and adds up about {@code length} values from each block, always in the same order. */
    double[] sum(long length, Work work);

    /** Returns rows × at most this many of the first samples. */
    Matrix head(int samples);
}
