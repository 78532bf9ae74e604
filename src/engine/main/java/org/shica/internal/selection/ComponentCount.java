package org.shica.internal.selection;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.shica.InvalidInputException;
import org.shica.internal.data.Presence;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Workers;
import org.shica.internal.whitened.LocalData;

/**
 * How many components the views really share: those whose eigenvalue of Multiset CCA beats a {@link ShiftedNull}.
 *
 * <p>A strong, slow component raises the null for all the others. So the time courses that have passed are regressed out
 * of every view, and the rest are tested again, until no more pass. Removing their directions in each view instead
 * would leave a trace of them in the other directions, which would then pass as further components.
 *
 * @param eigenvalues one for each principal axis that was tested in a view, largest first
 * @param thresholds what each was last compared with
 */
public record ComponentCount(int count, double[] eigenvalues, double[] thresholds) {
    /** With more axes than samples over this, any views seem to share almost everything. */
    private static final int SAMPLES_PER_AXIS = 10;

    /** Longer recordings are tested on stretches spread over them, of this many values in all. */
    private static final int MAX_VALUES = 1 << 22;

    private static final int MIN_SAMPLES = 2048;
    private static final int STRETCHES = 8;

    /** Tests views that were reduced by PCA, and refuses them if they share nothing. */
    public static ComponentCount of(LocalData data, long seed, Workers workers) {
        Matrix[] views = leadingAxes(data, testedSamples(data));
        Eigen observed = sharedTimeCourses(views);
        double[] eigenvalues = observed.values();
        double[] thresholds = new double[eigenvalues.length];
        SplittableRandom random = new SplittableRandom(seed);
        int count = 0;
        int removed = 0;
        do {
            removeTimeCourses(views, observed.vectors(), removed, count);
            removed = count;
            Arrays.fill(thresholds, count, thresholds.length, ShiftedNull.threshold(views, random, workers));
            while (count < eigenvalues.length && eigenvalues[count] > thresholds[count]) {
                count++;
            }
        } while (count > removed && count < eigenvalues.length);
        if (count == 0) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Option 'components=auto' found that nothing is shared: the views agree no more than when they are"
                        + " shifted in time (eigenvalue %.3f, against %.3f by chance). Check that they are aligned in"
                        + " time, or give option 'components' a number to fit them anyway.",
                    eigenvalues[0],
                    thresholds[0]));
        }
        return new ComponentCount(count, eigenvalues, thresholds);
    }

    /** Returns the eigenvalues above their thresholds. */
    public Matrix table() {
        return Matrix.of(eigenvalues, thresholds);
    }

    /** Returns a sentence on what was chosen, and how. */
    public String describe() {
        return "Option 'components=auto' chose " + count + ": that many of the " + eigenvalues.length
                + " components tested are shared more than in any of " + ShiftedNull.DRAWS
                + " copies with the views shifted in time."
                + (count == eigenvalues.length ? " Views with more channels than that may share more." : "");
    }

    /** Returns whether a fit's own eigenvalues show that its reduction lost most of what the test found. */
    public boolean isLostIn(double[] fitted) {
        return sharing(fitted) < 0.5 * sharing(eigenvalues);
    }

    /** An eigenvalue is 1 where nothing is shared. */
    private double sharing(double[] values) {
        return Vectors.sum(Arrays.copyOf(values, count)) - count;
    }

    /** Samples that most views lack are left out: a gap in common would look like something shared. */
    private static long[] testedSamples(LocalData data) {
        long all = data.samples();
        long most = Math.max(MIN_SAMPLES, MAX_VALUES / ((long) data.views() * data.components()));
        long length = most / STRETCHES;
        LongStream spread = all <= most
                ? LongStream.range(0, all)
                : LongStream.range(0, length * STRETCHES).map(t -> t / length * all / STRETCHES + t % length);
        Presence presence = data.presence();
        long[] tested = spread.filter(t -> 2
                                * presence.absent(presence.pattern(presence.stretchAt(t)))
                                        .cardinality()
                        <= data.views())
                .toArray();
        if (tested.length < SAMPLES_PER_AXIS) {
            throw new InvalidInputException("Option 'components=auto' needs at least " + SAMPLES_PER_AXIS
                    + " samples that half" + " of the views have, and found " + tested.length
                    + ". Give option 'components' a number.");
        }
        return tested;
    }

    private static Matrix[] leadingAxes(LocalData data, long[] samples) {
        long bytes = 8L * data.views() * data.components() * samples.length;
        Memory.require(4 * bytes, 2 * bytes, "Option 'components=auto'", "give option 'components' a number");
        Matrix stacked = data.whitenedAt(samples);
        int axes = Math.min(data.components(), samples.length / SAMPLES_PER_AXIS);
        Matrix[] views = new Matrix[data.views()];
        Arrays.setAll(views, i -> whitened(stacked.block(i * data.components(), 0, axes, samples.length)));
        return views;
    }

    /** Solves Multiset CCA on the smaller side of the stacked views. The vectors are time courses of unit length. */
    private static Eigen sharedTimeCourses(Matrix[] views) {
        int axes = views[0].rows();
        int n = views[0].columns();
        Matrix stacked = new Matrix(views.length * axes, n);
        for (int i = 0; i < views.length; i++) {
            stacked.setBlock(i * axes, 0, views[i]);
        }
        if (stacked.rows() > n) {
            Matrix turned = stacked.transposed();
            return Eigen.leading(turned.timesTransposed(turned).scaled(1.0 / n), axes);
        }
        Eigen spatial = Eigen.leading(stacked.timesTransposed(stacked).scaled(1.0 / n), axes);
        double[] inverseLengths = Vectors.map(spatial.values(), value -> 1 / Math.sqrt(n * value));
        return new Eigen(
                spatial.values(), spatial.vectors().scaledRows(inverseLengths).times(stacked));
    }

    private static void removeTimeCourses(Matrix[] views, Matrix courses, int from, int to) {
        if (from < to) {
            Matrix passed = courses.block(from, 0, to - from, courses.columns());
            Arrays.setAll(
                    views,
                    i -> whitened(
                            views[i].plus(-1, views[i].timesTransposed(passed).times(passed))));
        }
    }

    /** A direction that holds nothing, as in a view that lacks all the tested samples, stays 0. */
    private static Matrix whitened(Matrix view) {
        return Eigen.of(view.timesTransposed(view).scaled(1.0 / view.columns()))
                .map(variance -> variance > 1e-12 ? 1 / Math.sqrt(variance) : 0)
                .times(view);
    }
}
