package org.shica.formats.internal.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewReader;
import org.shica.formats.space.Projector;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Some channels of a piece from whose samples x a subspace is removed: x − Pᵀ W x.
 *
 * @param patterns P, vectors × the source's channels
 * @param weights W, of the same shape; W x says how much of each pattern a sample holds
 * @param kept the source's channels that are read
 */
public record Projected(Piece source, Matrix patterns, Matrix weights, int[] kept) implements Piece {
    /** MNE's rule: a direction whose singular value is below this share of the largest is not removed. */
    private static final double MIN_SINGULAR_VALUE = 0.01;

    /** A channel that keeps a smaller share of itself than this holds only rounding. */
    private static final double NOTHING_LEFT = 1e-9;

    /** The samples that are projected at a time. */
    private static final int BLOCK = 512;

    /** Returns whether a recording has projectors that touch its good channels and have not been applied. */
    public static boolean isDue(Recording run) {
        return run.projectors().stream()
                .anyMatch(projector ->
                        !projector.active() && !unitVectors(projector, run).isEmpty());
    }

    /** Returns a recording with all its projectors applied to its good channels, as MNE's {@code apply_proj} does. */
    public static Recording of(Object file, Recording run) {
        Matrix patterns = Matrix.of(run.projectors().stream()
                .flatMap(projector -> unitVectors(projector, run).stream())
                .toArray(double[][]::new));
        Eigen overlap = Eigen.of(patterns.timesTransposed(patterns));
        double floor = MIN_SINGULAR_VALUE * MIN_SINGULAR_VALUE * overlap.values()[0];
        Matrix weights = overlap.map(value -> value > floor ? 1 / value : 0).times(patterns);
        int[] all = IntStream.range(0, run.channelCount()).toArray();
        Projected projected = new Projected(Splice.joined(run.pieces()), patterns, weights, all);
        if (IntStream.of(all).allMatch(projected::vanishes)) {
            throw new InvalidInputException(file + " has projectors that leave nothing of the " + all.length
                    + " channels that were kept. Keep more channels, or give option 'projectors=ignore'.");
        }
        return run.withChannelsFrom(projected, run.channels(), run.rounding(), run.space())
                .withProjectors(run.projectors().stream()
                        .map(one -> new Projector(one.name(), one.kind(), true, one.vectors()))
                        .toList());
    }

    private static List<double[]> unitVectors(Projector projector, Recording run) {
        return Arrays.stream(projector.vectors())
                .map(vector -> IntStream.range(0, vector.length)
                        .mapToDouble(c -> run.channels().get(c).bad() ? 0 : vector[c])
                        .toArray())
                .filter(vector -> Vectors.dot(vector, vector) > 0)
                .map(vector -> Vectors.scaled(vector, 1 / Math.sqrt(Vectors.dot(vector, vector))))
                .toList();
    }

    private boolean vanishes(int channel) {
        return 1 - Vectors.dot(patterns.column(channel), weights.column(channel)) < NOTHING_LEFT;
    }

    @Override
    public int channels() {
        return kept.length;
    }

    @Override
    public long samples() {
        return source.samples();
    }

    @Override
    public Piece select(int[] channels) {
        return new Projected(
                source,
                patterns,
                weights,
                IntStream.of(channels).map(c -> kept[c]).toArray());
    }

    @Override
    public long bytesWhileOpen() {
        return source.bytesWhileOpen() + patterns.rows() * samples() * Double.BYTES;
    }

    @Override
    public ViewReader open() {
        return new Reader(this, source.open(), new ConcurrentHashMap<>());
    }

    /** Returns W x, vectors × samples. A missing value adds nothing, so that it costs no other channel its sample. */
    private double[] amounts(double[] values, int offset, int stride, int samples) {
        double[] amounts = new double[weights.rows() * samples];
        double[] row = new double[samples];
        for (int c = 0; c < source.channels(); c++) {
            for (int t = 0; t < samples; t++) {
                double value = values[offset + c * stride + t];
                row[t] = Double.isFinite(value) ? value : 0;
            }
            for (int k = 0; k < weights.rows(); k++) {
                addScaled(amounts, k * samples, weights.get(k, c), row, 0, samples);
            }
        }
        return amounts;
    }

    private static void addScaled(double[] y, int fromY, double factor, double[] x, int fromX, int count) {
        for (int t = 0; factor != 0 && t < count; t++) {
            y[fromY + t] += factor * x[fromX + t];
        }
    }

    /** @param known W x by block. Filters read a few channels at a time, and would each have to read all again. */
    private record Reader(Projected piece, ViewReader stored, Map<Long, double[]> known) implements ViewReader {
        @Override
        public void read(int channel, int channels, long first, int samples, double[] into, int offset, int stride) {
            int[] kept = piece.kept;
            for (int c = 0; c < channels; ) {
                int count = kept[channel + channels - 1] - kept[channel + c] == channels - 1 - c ? channels - c : 1;
                stored.read(kept[channel + c], count, first, samples, into, offset + c * stride, stride);
                c += count;
            }
            boolean whole = channels == piece.source.channels();
            for (int done = 0; done < samples; ) {
                long block = (first + done) / BLOCK;
                int skipped = whole ? 0 : (int) ((first + done) % BLOCK);
                int count = Math.min(samples - done, BLOCK - skipped);
                double[] amounts = whole
                        ? piece.amounts(into, offset + done, stride, count)
                        : known.computeIfAbsent(block, this::amountsOf);
                for (int c = 0; c < channels; c++) {
                    remove(kept[channel + c], amounts, skipped, count, into, offset + c * stride + done);
                }
                done += count;
            }
        }

        private double[] amountsOf(long block) {
            int samples = (int) Math.min(BLOCK, piece.samples() - block * BLOCK);
            double[] values = new double[piece.source.channels() * samples];
            stored.read(0, piece.source.channels(), block * BLOCK, samples, values, 0, samples);
            return piece.amounts(values, 0, samples, samples);
        }

        private void remove(int channel, double[] amounts, int skipped, int count, double[] into, int at) {
            int vectors = piece.patterns.rows();
            for (int k = 0; k < vectors; k++) {
                addScaled(
                        into,
                        at,
                        -piece.patterns.get(k, channel),
                        amounts,
                        k * (amounts.length / vectors) + skipped,
                        count);
            }
            if (piece.vanishes(channel)) {
                Vectors.scale(into, at, at + count, 0);
            }
        }

        @Override
        public void close() {
            stored.close();
        }
    }
}
