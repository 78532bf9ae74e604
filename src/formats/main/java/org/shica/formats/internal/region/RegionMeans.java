package org.shica.formats.internal.region;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.CancelledException;
import org.shica.ViewReader;
import org.shica.formats.internal.signal.Piece;

/**
 * The mean of each region's voxels that are not NaN. The means are far smaller than the voxels, so they are kept from
 * one opening to the next for as long as the heap has room.
 */
final class RegionMeans implements Piece {
    private static final int BLOCK_DOUBLES = 1 << 19;

    private final Piece voxels;
    private final int[] regionOfVoxel;
    private final int regions;
    private SoftReference<double[][]> kept = new SoftReference<>(null);

    RegionMeans(Piece voxels, int[] regionOfVoxel, int regions) {
        this.voxels = voxels;
        this.regionOfVoxel = regionOfVoxel;
        this.regions = regions;
    }

    @Override
    public int channels() {
        return regions;
    }

    @Override
    public long samples() {
        return voxels.samples();
    }

    @Override
    public Piece select(int[] channels) {
        int[] places = Arrays.stream(regionOfVoxel)
                .map(region -> Arrays.binarySearch(channels, region))
                .toArray();
        int[] inside = IntStream.range(0, places.length)
                .filter(voxel -> places[voxel] >= 0)
                .toArray();
        return new RegionMeans(
                voxels.select(inside),
                Arrays.stream(places).filter(place -> place >= 0).toArray(),
                channels.length);
    }

    @Override
    public long bytesWhileOpen() {
        return voxels.bytesWhileOpen() + Double.BYTES * samples() * regions;
    }

    @Override
    public ViewReader open() {
        double[][] means = means();
        return (channel, channels, first, samples, into, offset, stride) -> {
            for (int c = 0; c < channels; c++) {
                System.arraycopy(means[channel + c], (int) first, into, offset + c * stride, samples);
            }
        };
    }

    private synchronized double[][] means() {
        double[][] means = kept.get();
        if (means == null) {
            means = average();
            kept = new SoftReference<>(means);
        }
        return means;
    }

    private double[][] average() {
        int samples = Math.toIntExact(samples());
        double[][] sums = new double[regions][samples];
        int[][] counts = new int[regions][samples];
        int height = Math.max(1, Math.min(regionOfVoxel.length, BLOCK_DOUBLES / samples));
        double[] block = new double[height * samples];
        try (ViewReader reader = voxels.open()) {
            for (int top = 0; top < regionOfVoxel.length; top += height) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancelledException();
                }
                int rows = Math.min(height, regionOfVoxel.length - top);
                reader.read(top, rows, 0, samples, block, 0, samples);
                for (int r = 0; r < rows; r++) {
                    add(block, r * samples, sums[regionOfVoxel[top + r]], counts[regionOfVoxel[top + r]]);
                }
            }
        }
        for (int region = 0; region < regions; region++) {
            for (int t = 0; t < samples; t++) {
                sums[region][t] /= counts[region][t];
            }
        }
        return sums;
    }

    private static void add(double[] block, int start, double[] sums, int[] counts) {
        for (int t = 0; t < sums.length; t++) {
            if (!Double.isNaN(block[start + t])) {
                sums[t] += block[start + t];
                counts[t]++;
            }
        }
    }
}
