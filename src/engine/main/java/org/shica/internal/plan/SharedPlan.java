package org.shica.internal.plan;

import org.shica.Precision;

/**
 * How the shared reduction is solved.
 *
 * @param sketchRows 0 if it works on the channels. Otherwise each view becomes this many sums of channels, and its own axes
 * @param dense whether {@code dsygvd} solves it, and not the block iteration
 * @param joint whether the sums between views are kept as a matrix, so that a product needs no pass over the samples
 * @param streams whether those sums are taken as the recordings are read, and no copy of the channels is kept
 * @param searchStep the tie and the ridge are searched for on every fold, or on every second
 * @param tile how many samples are stored together
 */
public record SharedPlan(
        int sketchRows,
        int ownAxes,
        boolean dense,
        boolean joint,
        boolean streams,
        boolean single,
        int searchStep,
        int tile) {
    /** Single precision cannot resolve a covariance below this share of the mean variance. */
    public static final double MIN_SINGLE_RIDGE = 1e-4;

    /** A view keeps half as many rows as it has samples, since a filter cannot be learned on more, within these limits. */
    private static final int MIN_SKETCH_ROWS = 640;

    private static final int MAX_SKETCH_ROWS = 2048;
    private static final int MIN_OWN_AXES = 40;

    /** Up to this many channels in all, {@code dsygvd} is quicker than iterating. */
    private static final int MAX_DENSE_CHANNELS = 72;

    /** Up to this many, the sums between views are kept as matrices if the recording is long. */
    private static final int MAX_JOINT_CHANNELS = 1536;

    /** Fewer values than this take no time in either precision. */
    private static final long MIN_SINGLE_VALUES = 1 << 18;

    /** Joint sums of fewer operations take under a second in double precision. */
    private static final double MIN_SINGLE_JOINT_FLOPS = 1e11;

    /** From this many samples on, half of the folds give a steady score. */
    private static final int MIN_LARGE_SAMPLES = 2000;

    /** Within the two limits on its length, a tile has about this many values. */
    private static final int TILE_VALUES = 1 << 22;

    private static final int MIN_TILE = 256;
    private static final int MAX_TILE = 1024;

    static SharedPlan of(Shape shape, Settings settings) {
        int sketchRows = (int) Math.max(MIN_SKETCH_ROWS, Math.min(MAX_SKETCH_ROWS, shape.samples() / 2));
        int ownAxes = Math.max(MIN_OWN_AXES, 2 * Math.min(shape.components(), 1 << 20));
        boolean wide = shape.widest() > sketchRows + ownAxes;
        long channels = wide ? (long) shape.views() * (sketchRows + ownAxes) : shape.channels();
        boolean dense = switch (settings.get(Settings.EIGENSOLVER)) {
            case AUTO -> channels <= MAX_DENSE_CHANNELS;
            case DSYGVD -> true;
            case PARTIAL -> false;
        };
        boolean joint = dense || (channels <= MAX_JOINT_CHANNELS && shape.samples() >= 2 * channels);
        // Single precision needs a ridge, which would bias views that have no channel to spare.
        boolean costly =
                (double) channels * channels * shape.samples() >= MIN_SINGLE_JOINT_FLOPS && channels > shape.rows();
        boolean single = settings.get(Settings.PRECISION) != Precision.DOUBLE
                && (!joint || (costly && !dense))
                && shape.samples() * channels >= MIN_SINGLE_VALUES
                && settings.find(Settings.RIDGE).orElse(1.0) >= MIN_SINGLE_RIDGE;
        boolean large = shape.samples() >= MIN_LARGE_SAMPLES && channels > MAX_JOINT_CHANNELS;
        long longest = Math.max(MIN_TILE, Math.min(MAX_TILE, TILE_VALUES / channels));
        long tiles = (shape.samples() + 4 * longest - 1) / (4 * longest) * 4;
        // Whole cache lines, and about as many tiles for each of the four folds.
        int tile = (int) (((shape.samples() + tiles - 1) / tiles + 15) / 16 * 16);
        return new SharedPlan(
                wide ? sketchRows : 0,
                wide ? ownAxes : 0,
                dense,
                joint,
                joint && !wide && shape.samples() * channels > PassPlan.MAX_COPIED,
                single,
                large ? 2 : 1,
                tile);
    }

    public boolean wide() {
        return sketchRows > 0;
    }

    String describe() {
        return (dense ? "dense, by dsygvd" : "block iteration")
                + (joint ? ", on the covariance of all channels" : ", by passes over the samples")
                + (single ? ", in single precision" : "")
                + (wide()
                        ? "; each subject as " + sketchRows + " sums of channels and " + ownAxes + " principal axes"
                        : "");
    }
}
