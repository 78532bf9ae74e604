package org.shica.study.stats;

import java.util.List;
import java.util.SplittableRandom;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.study.report.internal.maps.SpatialMaps;

/**
 * The one-sample t test of subjects' maps, or of their differences between conditions, where times take the place of
 * channels. The null turns over the sign of whole subjects, which keeps the dependence
 * between channels and between components. A draw leaves the sum of squares as it is, so t follows from
 * u = ∑x / √∑x², and all draws are one product of matrices.
 */
final class OneSampleTest {
    private static final int MIN_SUBJECTS = 3;
    private static final int TASK_CHANNELS = 16;

    /** Keeps t finite where all subjects have the same value. */
    private static final double MIN_SPREAD = 1e-12;

    private final List<float[]> maps;
    private final int components;

    /** Subjects × draws. */
    private final Matrix signs;

    /** Takes each subject's channels × p weights, with NaN for a channel that it lacks. */
    OneSampleTest(List<float[]> maps, int components, SplittableRandom random) {
        this.maps = maps;
        this.components = components;
        signs = SignFlips.of(maps.size(), random);
    }

    /** Holds t as channels × p, and the null of its largest magnitude. */
    record Outcome(double[][] t, MaxNull chance) {}

    Outcome run(Workers workers) {
        double[][] t = new double[maps.get(0).length / components][components];
        double[][] maxima = new double[workers.threads()][signs.columns()];
        workers.forEach("Testing across subjects", (t.length + TASK_CHANNELS - 1) / TASK_CHANNELS, (task, slot) -> {
            test(task * TASK_CHANNELS, Math.min((task + 1) * TASK_CHANNELS, t.length), t, maxima[slot]);
        });
        return new Outcome(t, MaxNull.ofThreads(maxima));
    }

    /** Takes the group's mean maps, for what they say of the channels. */
    TMaps run(SpatialMaps group, Workers workers) {
        Outcome outcome = run(workers);
        return new TMaps(
                group.space(), group.types(), group.levels(), outcome.t, outcome.chance.threshold(Statistics.LEVEL));
    }

    private void test(int from, int to, double[][] t, double[] maxima) {
        Matrix units = new Matrix((to - from) * components, maps.size());
        int[] counts = new int[units.rows()];
        for (int row = 0; row < units.rows(); row++) {
            int entry = from * components + row;
            double squares = 0;
            for (float[] map : maps) {
                squares += Float.isNaN(map[entry]) ? 0 : (double) map[entry] * map[entry];
                counts[row] += Float.isNaN(map[entry]) ? 0 : 1;
            }
            if (squares > 0 && counts[row] >= MIN_SUBJECTS && 2 * counts[row] >= maps.size()) {
                for (int i = 0; i < maps.size(); i++) {
                    units.set(row, i, Float.isNaN(maps.get(i)[entry]) ? 0 : maps.get(i)[entry] / Math.sqrt(squares));
                }
                t[entry / components][entry % components] = tOf(Vectors.sum(units.row(row)), counts[row]);
            }
        }
        raise(maxima, units.times(signs).data(), counts);
    }

    /** t rises with u, so it is worked out once for each stretch of rows that have as many subjects. */
    private static void raise(double[] maxima, double[] draws, int[] counts) {
        double[] largest = new double[maxima.length];
        for (int row = 0; row < counts.length; row++) {
            for (int draw = 0; draw < largest.length; draw++) {
                largest[draw] = Math.max(largest[draw], Math.abs(draws[row * largest.length + draw]));
            }
            if (row + 1 == counts.length || counts[row + 1] != counts[row]) {
                for (int draw = 0; draw < largest.length; draw++) {
                    maxima[draw] = Math.max(maxima[draw], tOf(largest[draw], counts[row]));
                    largest[draw] = 0;
                }
            }
        }
    }

    private static double tOf(double u, int subjects) {
        return u == 0 ? 0 : u * Math.sqrt((subjects - 1) / Math.max(subjects - u * u, MIN_SPREAD));
    }
}
