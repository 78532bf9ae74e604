package org.shica.spark.internal.blocks;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.shica.internal.fit.backend.TileBlock.TILE_SAMPLES;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.shica.internal.arithmetic.kernel.Tile;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.Samples;
import org.shica.internal.fit.backend.Scheduler.Band;
import org.shica.internal.fit.backend.TileBlock;
import org.shica.spark.internal.cluster.Cluster;
import org.shica.spark.internal.cluster.KeyRanges;
import org.shica.spark.internal.cluster.Natives;
import scala.Tuple2;

/**
 * Turns bands, each of one view at all times, into blocks, each of all views at some times. A task reads a band and
 * cuts it into pieces, and one shuffle sorts the pieces by block and then by band.
 *
 * @param rows of all bands
 * @param length the samples of a block
 */
record Regrouping(int bands, int rows, long samples, int length, boolean single) implements Serializable {
    /** Each task costs tens of milliseconds, so partitions are as large as memory allows, within these limits. */
    private static final long MIN_PARTITION_BYTES = 1 << 28;

    private static final long MAX_PARTITION_BYTES = 1 << 30;

    /** A partition is held twice while it is sorted, beside those that are cached already. */
    private static final int PARTITIONS_IN_MEMORY = 6;

    /** A band is read about this many values at a time, since short reads of a file cost more. */
    private static final int READ_VALUES = 1 << 18;

    private record Placed(int position, Band band) implements Serializable {}

    /** Returns the tiles, in the order of time. */
    static JavaRDD<Tile> tiles(Cluster cluster, List<Band> bands, long samples, boolean single) {
        List<Placed> placed = new ArrayList<>();
        bands.forEach(band -> placed.add(new Placed(placed.size(), band)));
        int rows = bands.stream().mapToInt(Band::height).sum();
        int cores = cluster.spark().defaultParallelism();
        long bytes = Math.max(
                MIN_PARTITION_BYTES,
                Math.min(MAX_PARTITION_BYTES, cluster.cacheBytes() / cores / PARTITIONS_IN_MEMORY));
        long partitions = cores * pieces(samples * rows * Double.BYTES, cores * bytes);
        long perPartition = pieces(samples, partitions);
        long blocksEach = pieces(perPartition, TileBlock.length(rows));
        int length = (int) pieces(perPartition, blocksEach * TILE_SAMPLES) * TILE_SAMPLES;
        Regrouping plan = new Regrouping(bands.size(), rows, samples, length, single);
        return cluster.distribute(placed)
                .flatMapToPair(band -> plan.cut(band.open()))
                .repartitionAndSortWithinPartitions(
                        new KeyRanges(pieces(samples, length) * plan.bands, blocksEach * plan.bands))
                .mapPartitions(sorted -> LazyIterators.batches(sorted::hasNext, () -> plan.join(sorted)));
    }

    private Iterator<Tuple2<Long, byte[]>> cut(Placed placed) {
        Owner owner = new Owner();
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> owner.close());
        Samples source = placed.band.source().open(owner, Natives.forTask());
        int height = placed.band.height();
        int stride = Math.max(1, READ_VALUES / height / length) * length;
        double[] values = new double[height * stride];
        PrimitiveIterator.OfLong reads =
                LongStream.range(0, pieces(samples, stride)).iterator();
        return LazyIterators.batches(reads::hasNext, () -> {
            long first = reads.nextLong() * stride;
            int count = (int) Math.min(stride, samples - first);
            source.read(first, count, values, stride);
            List<Tuple2<Long, byte[]>> read = new ArrayList<>();
            for (int from = 0; from < count; from += length) {
                long key = (first + from) / length * bands + placed.position;
                read.add(new Tuple2<>(key, pack(values, from, stride, height, Math.min(length, count - from))));
            }
            return read.iterator();
        });
    }

    private Iterator<Tile> join(Iterator<Tuple2<Long, byte[]>> sorted) {
        Tuple2<Long, byte[]> first = sorted.next();
        int count = (int) Math.min(length, samples - first._1() / bands * length);
        TileBlock block = TileBlock.zeros(rows, count, single);
        for (int band = 0, row = 0; band < bands; band++) {
            double[] values = unpack((band == 0 ? first : sorted.next())._2());
            block.write(row, values.length / count, 0, count, values, count);
            row += values.length / count;
        }
        return block.parts().iterator();
    }

    /** Pieces travel as bytes, which any serializer copies in bulk. */
    private byte[] pack(double[] values, int from, int stride, int height, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(height * count * (single ? Float.BYTES : Double.BYTES))
                .order(LITTLE_ENDIAN);
        DoubleBuffer doubles = bytes.asDoubleBuffer();
        for (int r = 0; r < height; r++) {
            if (single) {
                for (int t = 0; t < count; t++) {
                    bytes.putFloat((float) values[from + r * stride + t]);
                }
            } else {
                doubles.put(values, from + r * stride, count);
            }
        }
        return bytes.array();
    }

    private double[] unpack(byte[] piece) {
        ByteBuffer bytes = ByteBuffer.wrap(piece).order(LITTLE_ENDIAN);
        double[] values = new double[piece.length / (single ? Float.BYTES : Double.BYTES)];
        if (single) {
            Arrays.setAll(values, k -> bytes.getFloat(k * Float.BYTES));
        } else {
            bytes.asDoubleBuffer().get(values);
        }
        return values;
    }

    private static long pieces(long total, long each) {
        return (total + each - 1) / each;
    }
}
