package org.shica.internal.data.clean;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.shica.ViewReader;
import org.shica.internal.data.Projection;

/** Finds the bright frames at the start of an fMRI run, before the magnetisation has settled. */
final class SteadyState {
    private static final int EXAMINED_FRAMES = 50;
    private static final int MIN_FRAMES = 10;
    /** Iglewicz and Hoaglin's limit for an outlier, 3.5 standard deviations, in median absolute deviations. */
    private static final double LIMIT = 3.5 / 0.6745;

    private SteadyState() {}

    /** Returns the run's first frames, for as long as their mean over channels stands out above the next ones'. */
    static BitSet brightFrames(ViewReader view, int channels, long first, int samples) {
        double[] means = globalMeans(view, channels, first, Math.min(samples, EXAMINED_FRAMES));
        double[] present = Arrays.stream(means).filter(Double::isFinite).toArray();
        BitSet bright = new BitSet();
        if (present.length >= MIN_FRAMES) {
            double median = new Median().evaluate(present);
            double spread = new Median()
                    .evaluate(Arrays.stream(present)
                            .map(mean -> Math.abs(mean - median))
                            .toArray());
            for (int t = 0; t < means.length && (Double.isNaN(means[t]) || means[t] - median > LIMIT * spread); t++) {
                bright.set(t, !Double.isNaN(means[t]));
            }
        }
        return bright;
    }

    private static double[] globalMeans(ViewReader view, int channels, long first, int frames) {
        int height = Projection.wideBlock(channels, frames);
        double[] block = new double[height * frames];
        double[] means = new double[frames];
        int[] counts = new int[frames];
        for (int top = 0; top < channels; top += height) {
            int rows = Math.min(height, channels - top);
            view.read(top, rows, first, frames, block, 0, frames);
            for (int k = 0; k < rows * frames; k++) {
                if (Double.isFinite(block[k])) {
                    means[k % frames] += block[k];
                    counts[k % frames]++;
                }
            }
        }
        Arrays.setAll(means, t -> means[t] / counts[t]);
        return means;
    }
}
