package org.shica.internal.methods.likelihood;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Batch;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.pass.Shortfall;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.ReducedData;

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
    private final Precision arithmetic;
    private final double[] shares;
    private final @Nullable Shortfall shortfall;

    /** One run of a solver starts where the one before it ended, which then costs no pass. */
    private @Nullable LossAndGradient latest;

    public Likelihood(ReducedData data, List<Prior> priors) {
        this(data, priors, Precision.DOUBLE);
    }

    /** Takes single precision for the passes only where the data allow it. */
    public Likelihood(ReducedData data, List<Prior> priors, Precision arithmetic) {
        this(data, priors, arithmetic, null);
    }

    private Likelihood(ReducedData data, List<Prior> priors, Precision arithmetic, @Nullable Shortfall shortfall) {
        this.shortfall = shortfall;
        this.arithmetic = arithmetic;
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

    /**
     * Returns this likelihood of a stand-in, corrected so that at one point it has the loss and the gradient of the whole
     * recording, whose covariance it must share.
     */
    Likelihood agreeingWith(LossAndGradient whole) {
        Matrix operator = evidenceOperator(whole.point());
        PosteriorResponse response = response(whole.point());
        PassMeans own = data.posterior(operator, response, arithmetic);
        Likelihood agreeing =
                new Likelihood(data, priors, arithmetic, new Shortfall(operator, response, own, whole.means()));
        agreeing.latest = whole.under(agreeing);
        return agreeing;
    }

    ReducedData data() {
        return data;
    }

    /** Returns the share of its samples that a view has. */
    double share(int view) {
        return shares[view];
    }

    /** Returns the rounding error to expect in the loss. */
    double resolution(Loadings point) {
        return Loadings.resolution(point.cosh().data())
                + (arithmetic == Precision.SINGLE ? 0x1p-24 * point.components() : 0);
    }

    public LossAndGradient at(Loadings point) {
        if (latest == null || !latest.point().equals(point)) {
            latest = evaluate(point);
        }
        return latest;
    }

    /** Returns how far each component lowers the loss, against rows of independent Gaussian noise. */
    public double[] componentGains(Loadings point) {
        LossAndGradient here = at(point);
        double[] gains = here.logEvidence().clone();
        for (int i = 0; i < shares.length; i++) {
            for (int a = 0; a < gains.length; a++) {
                double variance = here.within()[i].get(a, a);
                gains[a] += 0.5 * shares[i] * (Math.log(variance) - variance + 1);
            }
        }
        return gains;
    }

    private PosteriorResponse response(Loadings point) {
        return new PosteriorResponse(priors, point.precision(), data.presence());
    }

    private LossAndGradient evaluate(Loadings point) {
        int m = point.views();
        int p = point.components();
        PosteriorResponse response = response(point);
        Matrix operator = evidenceOperator(point);
        PassMeans summed = data.posterior(operator, response, arithmetic);
        PassMeans means = shortfall == null ? summed : shortfall.addedTo(summed, operator, response);
        double[] logEvidence = new double[p];
        double[] posteriorVariance = new double[p];
        for (int a = 0; a < p; a++) {
            logEvidence[a] = response.logEvidence(means, a);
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
        double loss = -Vectors.sum(logEvidence);
        double[] gradient = new double[m * p * (p + 1)];
        for (int i = 0; i < m; i++) {
            double energy = 0;
            for (int a = 0; a < p; a++) {
                energy += within[i].get(a, a);
            }
            loss += shares[i] * (0.5 * (p * LOG_2_PI + energy) - scaled[i].logAbsDeterminant());
            differentiate(point, i, withSources[i], within[i], secondMoment, gradient);
        }
        return new LossAndGradient(
                this, point, loss, gradient, means, logEvidence, posteriorVariance, secondMoment, withSources, within);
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
