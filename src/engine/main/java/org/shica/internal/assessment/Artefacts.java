package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.heldout.Trend;

/**
 * Which components are mostly what every recording has, whatever the stimulus.
 *
 * @param drifts those of which a cubic in each run explains most
 * @param transients those that have much of their variance in the first few samples of the runs
 */
public record Artefacts(BitSet drifts, BitSet transients) {
    private static final int DEGREE = 3;
    private static final double MAX_TREND = 0.5;
    private static final double MAX_ONSET = 0.25;
    private static final int MAX_ONSET_SAMPLES = 5;

    /** In a shorter run, a cubic or the first samples take that much by chance. */
    private static final int MIN_RUN = 60;

    /** Takes the sources on a subsample, p × samples, and the lengths of the study's runs. */
    public static Artefacts of(Matrix sources, Subsample subsample, List<Long> runs) {
        long[] samples = subsample.samples();
        Matrix centred = sources.copy();
        Matrix rest = sources.copy();
        Matrix onsets = new Matrix(sources.rows(), sources.columns());
        int from = 0;
        long start = 0;
        for (long run : runs) {
            int found = Arrays.binarySearch(samples, start + run);
            int to = found < 0 ? -found - 1 : found;
            long[] times = Arrays.copyOfRange(samples, from, to);
            if (times.length >= MIN_RUN) {
                Trend.remove(centred, from, times, 0);
                Trend.remove(rest, from, times, DEGREE);
                for (int t = from; t < to && samples[t] < start + Math.min(MAX_ONSET_SAMPLES, run / 30); t++) {
                    onsets.setBlock(0, t, centred.block(0, t, sources.rows(), 1));
                }
            }
            from = to;
            start += run;
        }
        Artefacts artefacts = new Artefacts(new BitSet(), new BitSet());
        for (int a = 0; a < sources.rows(); a++) {
            double total = squares(centred, a);
            artefacts.drifts.set(a, total - squares(rest, a) > MAX_TREND * total);
            artefacts.transients.set(a, squares(onsets, a) > MAX_ONSET * total);
        }
        return artefacts;
    }

    Artefacts rearranged(int[] order) {
        Artefacts moved = new Artefacts(new BitSet(), new BitSet());
        for (int a = 0; a < order.length; a++) {
            moved.drifts.set(a, drifts.get(order[a]));
            moved.transients.set(a, transients.get(order[a]));
        }
        return moved;
    }

    private static double squares(Matrix rows, int row) {
        double[] values = rows.row(row);
        return Vectors.dot(values, values);
    }
}
