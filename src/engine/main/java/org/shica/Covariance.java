package org.shica;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.shica.internal.data.rows.CovarianceStream;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.RunningCovariance;

/**
 * The joint covariance of all views' channels, which is all that ShICA-J needs. Give it whole, or build it from samples
 * as they arrive. It takes 4 bytes for each pair of channels.
 *
 * <p>A call that adds a NaN or an infinity throws {@link InvalidInputException}, and adds nothing.
 *
 * <p>Not thread-safe: give each thread its own and merge them, and hand a {@link #copy} to a fit on another thread.
 * Java's serialisation is for one release; {@code CovarianceFile} in shica-formats saves it for later ones too.
 */
public final class Covariance implements Serializable {
    private static final long serialVersionUID = 1L;

    private final CovarianceStream stream;

    /**
     * All that a covariance holds.
     *
     * @param channels the number of channels of each view
     * @param mean of each channel, view 0's first
     * @param matrix about that mean, and divided by the weight
     * @param weight the sum of the samples' weights; without forgetting, their number
     * @param squaredWeight the sum of the squares of their weights
     * @param halfLife in samples; infinite if nothing is forgotten
     */
    public record State(
            int[] channels, double[] mean, double[][] matrix, double weight, double squaredWeight, double halfLife) {}

    private Covariance(int[] channels) {
        stream = new CovarianceStream(channels);
    }

    /** Starts a covariance with no samples, for views with these numbers of channels. */
    public static Covariance empty(int... channels) {
        return new Covariance(channels);
    }

    /**
     * Takes a known covariance. The model's means will be 0.
     *
     * @param matrix symmetric, with view 0's channels first; divided by n, not by n − 1
     * @param samples n, the number of samples behind it
     * @param channels the number of channels of each view
     */
    public static Covariance of(double[][] matrix, long samples, int... channels) {
        if (samples < 1) {
            throw new InvalidInputException("The covariance is from " + samples + " samples. Give 1 or more.");
        }
        double n = (double) samples;
        return of(new State(channels, new double[matrix.length], matrix, n, n, Double.POSITIVE_INFINITY));
    }

    /** Goes on from a copy of a state. */
    public static Covariance of(State state) {
        Covariance covariance = empty(state.channels()).halfLife(state.halfLife());
        covariance.stream.add(state.mean(), state.matrix(), state.weight(), state.squaredWeight());
        return covariance;
    }

    /**
     * Forgets from now on: a sample's weight halves each time that so many more have been added. In the long run, {@link
     * #samples} is then 2.9 times the half-life. Infinity, the default, forgets nothing.
     */
    public Covariance halfLife(double samples) {
        stream.halfLife(samples);
        return this;
    }

    /** Adds a block of samples of every view. Blocks need no centring, and may have any lengths. */
    public Covariance add(Views block) {
        stream.add(block.sources());
        return this;
    }

    /**
     * Adds one frame or many, oldest first, and allocates nothing. A frame is one sample's channels side by side, view
     * after view.
     */
    public Covariance addFrames(double[] frames) {
        stream.addFrames(frames);
        return this;
    }

    /** Does what {@link #addFrames(double[])} does, for single precision. */
    public Covariance addFrames(float[] frames) {
        stream.addFrames(frames);
        return this;
    }

    /** Does what {@link #addFrames(double[])} does, from a buffer's position to its limit. Neither moves. */
    public Covariance addFrames(DoubleBuffer frames) {
        stream.addFrames(frames);
        return this;
    }

    /** Does what {@link #addFrames(DoubleBuffer)} does, for single precision. */
    public Covariance addFrames(FloatBuffer frames) {
        stream.addFrames(frames);
        return this;
    }

    /** Adds the samples of another covariance of the same views. All keep their weights, so merging forgets nothing. */
    public Covariance merge(Covariance other) {
        stream.merge(other.stream);
        return this;
    }

    /**
     * Returns the number of samples so far. With forgetting it is their effective number, (Σw)² / Σw² for weights w,
     * from which a fit works out its errors.
     */
    public long samples() {
        return stream.running().effectiveSamples();
    }

    /** Returns a covariance that goes on from here by itself. */
    public Covariance copy() {
        return empty(stream.channels()).halfLife(stream.halfLife()).merge(this);
    }

    /** Returns a copy of all that it holds. */
    public State state() {
        RunningCovariance running = stream.running();
        double[] mean = running.mean();
        double[][] matrix = new double[mean.length][mean.length];
        for (int r = 0; r < mean.length; r++) {
            int row = r;
            Arrays.setAll(matrix[row], column -> running.covariance(row, column));
        }
        return new State(stream.channels(), mean, matrix, running.weight(), running.squaredWeight(), stream.halfLife());
    }

    CovarianceSums sums() {
        return stream.sums();
    }
}
