package org.shica.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Batch;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.pass.PassMeans;
import org.shica.internal.pass.PosteriorResponse;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.whitened.ReducedData;

/**
 * The negative log-likelihood per sample of the whitened views, and its exact gradient, from one pass.
 *
 * <p>With V = diag(cosh t) U and z = V x in each view, of which a share w is not missing,
 * L = Σ_views w (½ p log 2π − log|det V| + ½ E|z|²) − Σ_components E log Z, where Z is the marginal likelihood of the
 * evidence T = Σ_views λ z.
 */
public final class Likelihood {
    private static final double LOG_2_PI = Math.log(2 * Math.PI);

    private final ReducedData data;
    private final List<Prior> priors;
    private final double[] shares;

    public Likelihood(ReducedData data, List<Prior> priors) {
        this.data = data;
        this.priors = priors;
        shares = new double[data.views()];
        Arrays.setAll(shares, data.presence()::share);
    }

    /** Returns the operator from the stacked views to the evidence, p × mp. */
    public static Matrix evidenceOperator(Loadings point) {
        int p = point.components();
        Matrix operator = new Matrix(p, point.views() * p);
        for (int i = 0; i < point.views(); i++) {
            for (int a = 0; a < p; a++) {
                double weight = point.sinh().get(i, a) * point.cosh().get(i, a);
                for (int b = 0; b < p; b++) {
                    operator.set(a, i * p + b, weight * point.unmixing(i).get(a, b));
                }
            }
        }
        return operator;
    }

    /** Returns the share of its samples that a view has. */
    double share(int view) {
        return shares[view];
    }

    public LossAndGradient at(Loadings point) {
        int m = point.views();
        int p = point.components();
        PosteriorResponse response = new PosteriorResponse(priors, point.precision(), data.presence());
        PassMeans means = data.run(evidenceOperator(point), response);
        double loss = 0;
        double[] posteriorVariance = new double[p];
        for (int a = 0; a < p; a++) {
            loss -= response.logEvidence(means, a);
            posteriorVariance[a] = response.variance(means, a);
        }
        Matrix secondMoment = Matrix.of(m, p, (i, a) -> response.secondMoment(means, i, a));
        Matrix[] scaled = new Matrix[m];
        Matrix[] cross = new Matrix[m];
        Matrix[] covariances = new Matrix[m];
        for (int i = 0; i < m; i++) {
            scaled[i] = point.unmixing(i).scaledRows(point.cosh().row(i));
            cross[i] = means.cross().block(0, i * p, p, p);
            covariances[i] = data.moments().within(i);
        }
        Matrix[] withSources = Batch.timesTransposed(cross, scaled);
        Matrix[] within = Batch.congruent(scaled, covariances);
        double[] gradient = new double[m * p * (p + 1)];
        for (int i = 0; i < m; i++) {
            double energy = 0;
            for (int a = 0; a < p; a++) {
                energy += within[i].get(a, a);
            }
            loss += shares[i] * (0.5 * (p * LOG_2_PI + energy) - scaled[i].logAbsDeterminant());
            differentiate(point, i, withSources[i], within[i], secondMoment, gradient);
        }
        return new LossAndGradient(point, loss, gradient, posteriorVariance, secondMoment, withSources, within);
    }

    private void differentiate(
            Loadings point, int i, Matrix withSources, Matrix within, Matrix secondMoment, double[] gradient) {
        int p = point.components();
        double[] cosh = point.cosh().row(i);
        double[] sech = new double[p];
        for (int a = 0; a < p; a++) {
            sech[a] = 1 / cosh[a];
        }
        for (int a = 0; a < p; a++) {
            double loading = point.sinh().get(i, a);
            int row = (i * p + a) * p;
            for (int b = 0; b < p; b++) {
                gradient[row + b] =
                        (shares[i] * within.get(a, b) - loading * withSources.get(a, b)) * cosh[a] * sech[b];
            }
            gradient[row + a] -= shares[i];
            gradient[point.views() * p * p + i * p + a] =
                    cosh[a] * (loading * secondMoment.get(i, a) - withSources.get(a, a))
                            + loading * sech[a] * gradient[row + a];
        }
    }
}
