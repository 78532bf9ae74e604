package org.shica.spark.internal.blocks;

import static org.shica.internal.backend.RemoteBlocks.TILE;

import java.io.Serializable;

/** What Spark caches: a few samples of every row, laid out for the kernels. Not a record, which Kryo cannot write. */
public final class Tile implements Serializable {
    private static final long serialVersionUID = 1L;

    final int samples;

    /** Row r, sample t is at r × TILE + t. */
    final double[] values;

    public Tile(int samples, double[] values) {
        this.samples = samples;
        this.values = values;
    }

    int rows() {
        return values.length / TILE;
    }
}
