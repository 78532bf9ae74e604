package org.shica.internal.methods.likelihood;

import java.util.Optional;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * Turns pairs of signals to where they look least Gaussian, by the cumulant approximation to negentropy,
 * κ₃²/12 + κ₄²/48 (Comon 1994). It works for any sign of the kurtosis. Pairs that it cannot clearly improve stay as
 * they are, since their noise may already have told them apart.
 */
final class CumulantRotation {
    private static final int MAX_SWEEPS = 8;
    private static final int ANGLES = 90;

    /** The gain, times the number of samples, that chance does not reach. */
    private static final double MIN_GAIN = 6;

    /** The solver makes a smaller turn by itself. */
    private static final double MIN_ANGLE = 0.1;

    private CumulantRotation() {}

    /** Returns the rotation of centred signals, p × n, or nothing if no pair gains. */
    static Optional<Matrix> of(Matrix signals) {
        int p = signals.rows();
        Matrix covariance = signals.timesTransposed(signals).scaled(1.0 / signals.columns());
        Matrix white = Eigen.inverseRoot(covariance).times(signals);
        Matrix rotation = Matrix.identity(p);
        int turns = 0;
        for (int sweep = 0, before = -1; sweep < MAX_SWEEPS && turns > before; sweep++) {
            before = turns;
            for (int a = 0; a < p; a++) {
                for (int b = 0; b < a; b++) {
                    double angle = bestAngle(white, a, b);
                    if (Math.abs(angle) >= MIN_ANGLE) {
                        turn(white, a, b, angle);
                        turn(rotation, a, b, angle);
                        turns++;
                    }
                }
            }
        }
        return turns > 0 ? Optional.of(rotation) : Optional.empty();
    }

    private static double bestAngle(Matrix white, int a, int b) {
        double[] third = new double[4];
        double[] fourth = new double[5];
        double weight = 1.0 / white.columns();
        for (int t = 0; t < white.columns(); t++) {
            double x = white.get(a, t);
            double y = white.get(b, t);
            double xx = weight * x * x;
            double yy = weight * y * y;
            third[0] += xx * x;
            third[1] += xx * y;
            third[2] += yy * x;
            third[3] += yy * y;
            fourth[0] += xx * x * x;
            fourth[1] += xx * x * y;
            fourth[2] += xx * y * y;
            fourth[3] += yy * x * y;
            fourth[4] += yy * y * y;
        }
        double best = 0;
        double highest = contrast(third, fourth, 0) + MIN_GAIN * weight;
        for (int k = -ANGLES / 2; k < ANGLES / 2; k++) {
            double angle = Math.PI / 2 * k / ANGLES;
            double value = contrast(third, fourth, angle);
            if (value > highest) {
                highest = value;
                best = angle;
            }
        }
        return best;
    }

    private static double contrast(double[] third, double[] fourth, double angle) {
        return negentropy(third, fourth, Math.cos(angle), Math.sin(angle))
                + negentropy(third, fourth, -Math.sin(angle), Math.cos(angle));
    }

    /** Of c x + s y, from the joint moments of x and y. */
    private static double negentropy(double[] third, double[] fourth, double c, double s) {
        double skewness = c * c * (c * third[0] + 3 * s * third[1]) + s * s * (3 * c * third[2] + s * third[3]);
        double kurtosis = c * c * (c * c * fourth[0] + 4 * c * s * fourth[1] + 6 * s * s * fourth[2])
                + s * s * s * (4 * c * fourth[3] + s * fourth[4])
                - 3;
        return skewness * skewness / 12 + kurtosis * kurtosis / 48;
    }

    private static void turn(Matrix rows, int a, int b, double angle) {
        double c = Math.cos(angle);
        double s = Math.sin(angle);
        for (int t = 0; t < rows.columns(); t++) {
            double x = rows.get(a, t);
            double y = rows.get(b, t);
            rows.set(a, t, c * x + s * y);
            rows.set(b, t, c * y - s * x);
        }
    }
}
