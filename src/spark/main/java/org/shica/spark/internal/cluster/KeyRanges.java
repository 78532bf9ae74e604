package org.shica.spark.internal.cluster;

import org.apache.spark.Partitioner;

/** Gives each partition a stretch of consecutive keys, which are longs from 0. */
public final class KeyRanges extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final long keys;
    private final long length;

    public KeyRanges(long keys, long length) {
        this.keys = keys;
        this.length = length;
    }

    @Override
    public int numPartitions() {
        return Math.toIntExact((keys + length - 1) / length);
    }

    @Override
    public int getPartition(Object key) {
        return (int) ((Long) key / length);
    }
}
