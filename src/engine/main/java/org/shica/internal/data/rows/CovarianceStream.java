package org.shica.internal.data.rows;

import java.io.Serializable;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.List;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.data.Buffers;
import org.shica.internal.data.Stack;

/** Checks what a caller gives, in any form, and only then lets it into a {@link RunningCovariance}. */
public final class CovarianceStream implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The square of the difference of two such values is still finite. */
    private static final double MAX_VALUE = 1e150;

    /** Views are read so many samples at a time. A longer block repays setting up BLAS. */
    private static final int BLOCK = 256;

    private final int[] channels;
    private final RunningCovariance running;
    private final double[] frame;
    private double halfLife = Double.POSITIVE_INFINITY;
    private double retention = 1;

    /** Copies one frame. It is handed its source, since a lambda that captured it would be allocated. */
    private interface FrameReader<T> {
        void read(T source, long sample, double[] into);
    }

    public CovarianceStream(int[] channels) {
        this.channels = channels.clone();
        int rows = Buffers.frameLength(channels);
        running = new RunningCovariance(rows);
        frame = new double[rows];
    }

    public int[] channels() {
        return channels.clone();
    }

    public RunningCovariance running() {
        return running;
    }

    public double halfLife() {
        return halfLife;
    }

    public void halfLife(double samples) {
        if (!(samples > 0)) {
            throw new InvalidInputException(
                    "The half-life is " + samples + " samples. Give a number above 0, or infinity to forget nothing.");
        }
        halfLife = samples;
        retention = Math.pow(0.5, 1 / samples);
    }

    public void addFrames(double[] frames) {
        add(
                frames,
                Buffers.frames(frames.length, frame.length),
                (values, sample, into) -> System.arraycopy(values, (int) sample * into.length, into, 0, into.length));
    }

    public void addFrames(float[] frames) {
        add(frames, Buffers.frames(frames.length, frame.length), (values, sample, into) -> {
            int first = (int) sample * into.length;
            for (int r = 0; r < into.length; r++) {
                into[r] = values[first + r];
            }
        });
    }

    public void addFrames(Buffer frames) {
        add(
                frames,
                Buffers.frames(frames.remaining(), frame.length),
                (values, sample, into) -> Buffers.copy(
                        "these frames", values, values.position() + (int) sample * into.length, into, 0, into.length));
    }

    /** Adds a block of every view. */
    public void add(List<ViewSource> block) {
        long samples = AlignmentCheck.require(block);
        requireSameViews(block.stream().mapToInt(view -> view.info().channels()).toArray());
        int stride = (int) Math.min(BLOCK, samples);
        try (Owner owner = new Owner();
                Staging tile = Staging.of((long) frame.length * stride)) {
            Stack views =
                    new Stack(block.stream().map(view -> owner.own(view.open())).toList(), channels);
            if (samples > BLOCK && retention == 1 && addedByBlas(views, samples)) {
                return;
            }
            add(tile.values(), samples, (values, sample, into) -> {
                int t = (int) (sample % stride);
                if (t == 0) {
                    views.read(sample, (int) Math.min(stride, samples - sample), values, stride);
                }
                for (int r = 0; r < into.length; r++) {
                    into[r] = values[r * stride + t];
                }
            });
        }
    }

    /** Adds samples of which the caller knows the moments. */
    public void add(double[] mean, double[][] covariance, double weight, double squaredWeight) {
        int rows = frame.length;
        if (covariance.length != rows || Arrays.stream(covariance).anyMatch(row -> row.length != rows)) {
            throw new InvalidInputException("The covariance has " + covariance.length + " rows. For these views it"
                    + " must be " + rows + " × " + rows + ".");
        }
        if (mean.length != rows || !(Vectors.maxAbs(mean) <= MAX_VALUE)) {
            throw new InvalidInputException("The mean must have " + rows + " finite values, one for each channel.");
        }
        // The newest sample has the weight 1, and none has more.
        boolean possible = squaredWeight >= 1 && squaredWeight <= weight && Double.isFinite(weight);
        if (!possible && !(weight == 0 && squaredWeight == 0)) {
            throw new InvalidInputException("No samples have weights that sum to " + weight + " and squared weights"
                    + " that sum to " + squaredWeight + ". Without forgetting, give their number for both.");
        }
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c <= r; c++) {
                // The variance of a channel that has long been flat may be forgotten down to underflow.
                double bound = Math.sqrt(covariance[r][r]) * Math.sqrt(covariance[c][c]) + Double.MIN_NORMAL;
                boolean symmetric = Math.abs(covariance[r][c] - covariance[c][r]) <= 1e-6 * bound;
                if (!symmetric || !(Math.abs(covariance[r][c]) <= (1 + 1e-6) * bound)) {
                    throw new InvalidInputException("Entry (" + r + ", " + c + ") of the covariance is "
                            + covariance[r][c] + ". Give a finite, symmetric, positive semi-definite matrix.");
                }
            }
        }
        running.merge(mean, (r, c) -> covariance[r][c], weight, squaredWeight);
    }

    public void merge(CovarianceStream other) {
        requireSameViews(other.channels);
        RunningCovariance theirs = other.running;
        running.merge(theirs.mean(), theirs::covariance, theirs.weight(), theirs.squaredWeight());
    }

    /** Returns a copy for a fit, whose errors then follow from the effective number of samples. */
    public CovarianceSums sums() {
        return new CovarianceSums(
                channels,
                running.effectiveSamples(),
                running.mean(),
                Matrix.of(frame.length, frame.length, running::covariance),
                new double[frame.length]);
    }

    /** Reads the frames twice, in order, so that a bad value leaves the sums as they were. */
    private <T> void add(T source, long samples, FrameReader<T> reader) {
        for (long t = 0; t < samples; t++) {
            reader.read(source, t, frame);
            requireNumbers(t);
        }
        for (long t = 0; t < samples; t++) {
            if (samples > 1) {
                reader.read(source, t, frame);
            }
            running.add(frame, retention);
        }
    }

    /** Adds nothing if a value is bad. */
    private boolean addedByBlas(Stack views, long samples) {
        CovarianceSums part = CovarianceSums.of(
                views,
                new Span(0, samples),
                false,
                new Workers(Resources.defaults().threads(1)),
                "");
        boolean sound = part.isFinite() && Vectors.maxAbs(part.mean()) <= MAX_VALUE;
        if (sound) {
            running.merge(part.mean(), part.covariance()::get, (double) samples, (double) samples);
        }
        return sound;
    }

    private void requireNumbers(long sample) {
        for (int view = 0, r = 0; view < channels.length; view++) {
            for (int c = 0; c < channels[view]; c++, r++) {
                if (!(Math.abs(frame[r]) <= MAX_VALUE)) {
                    throw new InvalidInputException("Channel " + c + " of view " + view + " is " + frame[r]
                            + " at sample " + sample + " of this block (all counting from 0), so none of the block"
                            + " was added. Repair the value, or leave that sample out for all views.");
                }
            }
        }
    }

    private void requireSameViews(int[] widths) {
        if (!Arrays.equals(widths, channels)) {
            throw new InvalidInputException("These views have " + Arrays.toString(widths) + " channels, but the"
                    + " covariance is for " + Arrays.toString(channels) + ". Give the same views each time.");
        }
    }
}
