package org.shica.internal.selection;

import java.util.SplittableRandom;
import org.shica.internal.linalg.Eigen;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.runtime.Workers;

/**
 * How much whitened views seem to share by chance. Each is shifted round a circle by a random time of its own, which
 * keeps its autocorrelation and breaks its alignment with the others.
 */
final class ShiftedNull {
    /** Views that share nothing beat all of these draws once in 40 times. */
    static final int DRAWS = 39;

    /** Enough for the largest eigenvalue to a few parts in 1,000, far within its spread over the draws. */
    private static final int LANCZOS_STEPS = 28;

    private ShiftedNull() {}

    /** Returns the largest eigenvalue of Multiset CCA in any draw. Each view is q × n. */
    static double threshold(Matrix[] views, SplittableRandom random, Workers workers) {
        long[] seeds = random.longs(DRAWS).toArray();
        double[] largest = new double[DRAWS];
        workers.forEach(
                "Counting the shared components",
                DRAWS,
                (draw, slot) -> largest[draw] = largestEigenvalue(views, new SplittableRandom(seeds[draw])));
        return Vectors.maxAbs(largest);
    }

    /** Lanczos' iteration on the n × n Gram matrix of the shifted views, which is never formed. */
    private static double largestEigenvalue(Matrix[] views, SplittableRandom random) {
        int n = views[0].columns();
        int[] shifts = random.ints(views.length, 0, n).toArray();
        double[] previous = new double[n];
        double[] current = random.doubles(n, -1, 1).toArray();
        double length = Math.sqrt(Vectors.dot(current, current));
        Matrix tridiagonal = new Matrix(LANCZOS_STEPS, LANCZOS_STEPS);
        for (int k = 0; k < LANCZOS_STEPS && length > 1e-8; k++) {
            current = Vectors.scaled(current, 1 / length);
            double[] next = timesGram(views, shifts, current);
            if (k > 0) {
                tridiagonal.set(k, k - 1, length);
                tridiagonal.set(k - 1, k, length);
                Vectors.addScaled(next, -length, previous);
            }
            tridiagonal.set(k, k, Vectors.dot(next, current));
            Vectors.addScaled(next, -tridiagonal.get(k, k), current);
            length = Math.sqrt(Vectors.dot(next, next));
            previous = current;
            current = next;
        }
        return Eigen.leading(tridiagonal, 1).values()[0];
    }

    private static double[] timesGram(Matrix[] views, int[] shifts, double[] vector) {
        int n = vector.length;
        double[] product = new double[n];
        double[] turned = new double[n];
        double[] row = new double[n];
        for (int i = 0; i < views.length; i++) {
            turn(vector, shifts[i], turned);
            double[] part = new double[n];
            for (int r = 0; r < views[i].rows(); r++) {
                // The copy lets the compiler vectorise the update, which it does not do between different offsets.
                System.arraycopy(views[i].data(), r * n, row, 0, n);
                Vectors.addScaled(part, Vectors.dot(row, turned) / n, row);
            }
            turn(part, n - shifts[i], turned);
            Vectors.addScaled(product, 1, turned);
        }
        return product;
    }

    private static void turn(double[] values, int shift, double[] into) {
        System.arraycopy(values, shift, into, 0, values.length - shift);
        System.arraycopy(values, 0, into, values.length - shift, shift);
    }
}
