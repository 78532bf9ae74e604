package org.shica.internal.methods.baseline;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.PairedSystem;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.PassMeans;

/**
 * MultiViewICA's loss at one point, from one pass: −Σ log|det W_i| + E log cosh ȳ + ½ Σ E‖y_i − ȳ‖², where
 * y_i = W_i x_i and ȳ is their mean. With one view the last term vanishes, and this is the loss of Infomax ICA.
 *
 * <p>Gradients and steps are relative, W_i ← (I + ε_i) W_i, and hold one view's p × p entries after another's.
 */
final class LogCoshLoss implements Minimiser.Point<LogCoshLoss> {
    private static final double MIN_CURVATURE = 1e-2;

    private final DataPass data;
    private final Matrix[] covariances;
    private final Matrix[] unmixing;
    private final int views;
    private final int components;
    private final double[] statistics;
    private final double[] gradient;

    /** E y_ia², averaged over the views. */
    private final double[] variance;

    private final double value;

    /** Takes a pass over the stacked views, and each view's own covariance. */
    LogCoshLoss(DataPass data, Matrix[] covariances, Matrix[] unmixing) {
        this.data = data;
        this.covariances = covariances;
        this.unmixing = unmixing;
        views = unmixing.length;
        components = unmixing[0].rows();
        int m = views;
        int p = components;
        double coupling = m > 1 ? 1 : 0;
        PassMeans means =
                data.run(Matrix.sideBySide(unmixing).scaled(1.0 / m), new LogCoshResponse(p, -coupling, 1.0 / m));
        statistics = means.statistics();
        gradient = new double[m * p * p];
        variance = new double[p];
        double loss = 0;
        for (int i = 0; i < m; i++) {
            Matrix own = unmixing[i].congruent(covariances[i]);
            Matrix relative = means.cross()
                    .block(0, i * p, p, p)
                    .timesTransposed(unmixing[i])
                    .plus(coupling, own)
                    .plus(-1, Matrix.identity(p));
            System.arraycopy(relative.data(), 0, gradient, i * p * p, p * p);
            Vectors.addScaled(variance, 1.0 / m, own.diagonal());
            loss -= unmixing[i].logAbsDeterminant();
        }
        for (int a = 0; a < p; a++) {
            loss += mean(a, LogCoshResponse.LOG_COSH)
                    + 0.5 * coupling * m * (variance[a] - mean(a, LogCoshResponse.SQUARE));
        }
        value = loss;
    }

    @Override
    public double loss() {
        return value;
    }

    @Override
    public double resolution() {
        return Minimiser.ROUNDING * (Math.abs(value) + views * (components + Vectors.sum(variance)));
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    Matrix[] unmixing() {
        return unmixing;
    }

    @Override
    public LogCoshLoss after(double[] step) {
        Matrix[] moved = new Matrix[views];
        Arrays.setAll(moved, i -> unmixing[i].plus(1, ofView(step, i).times(unmixing[i])));
        return new LogCoshLoss(data, covariances, moved);
    }

    /**
     * Applies the inverse of the Hessian that independent components would give. Moving all views together is far
     * softer than moving them against each other, so the two kinds of step are solved apart.
     */
    @Override
    public double[] precondition(double[] vector) {
        int p = components;
        Matrix together = new Matrix(p, p);
        for (int i = 0; i < views; i++) {
            Vectors.addScaled(together.data(), 1.0 / views, ofView(vector, i).data());
        }
        Matrix common = solve(together, curvature(b -> mean(b, LogCoshResponse.SQUARE)));
        if (views == 1) {
            return common.data();
        }
        Matrix apart = curvature(b -> (variance[b] - mean(b, LogCoshResponse.SQUARE)) / (views - 1));
        double[] solved = new double[vector.length];
        for (int i = 0; i < views; i++) {
            Matrix step = solve(ofView(vector, i).plus(-1, together), apart).plus(1, common);
            System.arraycopy(step.data(), 0, solved, i * p * p, p * p);
        }
        return solved;
    }

    /** Takes, for each component, the variance that a unit step along it adds to ȳ. */
    private Matrix curvature(IntToDoubleFunction reachingTheMean) {
        return Matrix.of(components, components, (a, b) -> {
            double slope = (1 - mean(a, LogCoshResponse.SQUARED_TANH)) / views;
            return variance[b] - (1 - slope) * reachingTheMean.applyAsDouble(b);
        });
    }

    private static Matrix solve(Matrix vector, Matrix curvature) {
        Matrix solved =
                PairedSystem.relativeStep(vector, curvature, MIN_CURVATURE).scaled(-1);
        for (int a = 0; a < solved.rows(); a++) {
            solved.set(a, a, vector.get(a, a) / (curvature.get(a, a) + 1));
        }
        return solved;
    }

    private Matrix ofView(double[] vector, int view) {
        int size = components * components;
        return new Matrix(components, components, Arrays.copyOfRange(vector, view * size, (view + 1) * size));
    }

    private double mean(int component, int statistic) {
        return statistics[component * LogCoshResponse.SUMS + statistic];
    }
}
