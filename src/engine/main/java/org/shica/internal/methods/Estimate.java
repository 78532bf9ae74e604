package org.shica.internal.methods;

import java.util.Arrays;
import java.util.List;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Minimiser;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.rows.LeftOutMoments;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.secondorder.Loadings;

/**
 * What a method found, on the whitened views.
 *
 * @param unmixing p × p for each view, to y = s + noise
 * @param mixing p × p for each view, from s
 * @param noiseVariance m × p
 */
public record Estimate(Matrix[] unmixing, Matrix[] mixing, Matrix noiseVariance, SourceModel sources, Outcome outcome) {
    /** By how much of a whitened view's variance the error of its prediction may exceed that variance. */
    private static final double MAX_EXCESS_ERROR = 1;

    /**
     * How the solver ended.
     *
     * @param losses the negative log-likelihood of the whitened views, at each iteration or only at the last; empty if
     *     the method has none
     */
    public record Outcome(boolean converged, int iterations, double... losses) {
        public static Outcome of(Minimiser<?> end) {
            return new Outcome(end.converged(), end.iterations());
        }
    }

    public static Estimate of(Loadings loadings, List<Prior> priors, Outcome outcome) {
        Matrix[] unmixing = new Matrix[loadings.views()];
        Matrix[] mixing = new Matrix[loadings.views()];
        Arrays.setAll(unmixing, loadings::modelUnmixing);
        Arrays.setAll(mixing, loadings::modelMixing);
        return new Estimate(unmixing, mixing, loadings.noiseVariance(), new SourceModel.PosteriorMean(priors), outcome);
    }

    /**
     * Describes a baseline, whose shared response is the mean of the unmixed views. It is scaled to unit variance, and
     * a view's noise is its residual about it.
     */
    public static Estimate ofPlainMean(Matrix[] unmixing, Matrix[] mixing, Moments moments, Outcome outcome) {
        return withMaps(unmixing, mixing, moments, outcome).withStableMaps(moments);
    }

    /** Does the same, and takes the maps as they are. */
    public static Estimate withMaps(Matrix[] unmixing, Matrix[] mixing, Moments moments, Outcome outcome) {
        int m = unmixing.length;
        Matrix[] across = moments.acrossViews(unmixing);
        double[] deviations = new double[across.length];
        Matrix noise = new Matrix(m, across.length);
        for (int a = 0; a < across.length; a++) {
            double variance = Math.max(Vectors.sum(across[a].data()) / m / m, Double.MIN_NORMAL);
            deviations[a] = Math.sqrt(variance);
            for (int i = 0; i < m; i++) {
                double residual = across[a].get(i, i) - 2 * Vectors.sum(across[a].row(i)) / m + variance;
                noise.set(i, a, Math.max(Loadings.MIN_NOISE, residual / variance));
            }
        }
        return new Estimate(unmixing, mixing, noise, new SourceModel.PlainMean(), outcome)
                .rescaled(Vectors.map(deviations, deviation -> 1 / deviation));
    }

    /**
     * An inverse explodes in a view that lacks a component. If any view's maps predict it from the others far worse than
     * no maps would, all views get their regressions on the others' response instead.
     */
    Estimate withStableMaps(Moments moments) {
        LeftOutMoments others = othersResponse(moments);
        Matrix[] regressions = new Matrix[unmixing.length];
        boolean explodes = false;
        for (int i = 0; i < regressions.length; i++) {
            Matrix response = others.betweenOthers()[i];
            Matrix withView = others.withView()[i];
            double excess = Vectors.sum(mixing[i]
                    .congruent(response)
                    .plus(-2, mixing[i].times(withView))
                    .diagonal());
            explodes |= !(excess < MAX_EXCESS_ERROR * components());
            regressions[i] = Eigen.pseudoInverse(response).times(withView).transposed();
        }
        return explodes ? new Estimate(unmixing, regressions, noiseVariance, sources, outcome) : this;
    }

    /** Returns for each view the moments of the others' weighted mean, which a prior on the sources draws toward 0. */
    public LeftOutMoments othersResponse(Moments moments) {
        Matrix weights = Matrix.of(unmixing.length, components(), (i, a) -> sources.weight(noiseVariance.get(i, a)));
        Matrix[] weighted = weighted();
        LeftOutMoments sums = LeftOutMoments.of(weighted, weighted, moments);
        double prior = sources.priors().isEmpty() ? 0 : 1;
        double[] totals = new double[components()];
        Arrays.setAll(totals, a -> prior + Vectors.sum(weights.column(a)));
        for (int i = 0; i < weighted.length; i++) {
            double[] gains = weights.row(i);
            Arrays.setAll(gains, a -> 1 / (totals[a] - gains[a]));
            sums.withView()[i] = sums.withView()[i].scaledRows(gains);
            sums.betweenOthers()[i] = sums.betweenOthers()[i].scaledRows(gains).scaledColumns(gains);
        }
        return sums;
    }

    /** Returns for each view the rows that give its share of the weighted sum of the views' components. */
    public Matrix[] weighted() {
        Matrix[] weighted = new Matrix[unmixing.length];
        Arrays.setAll(weighted, i -> unmixing[i].scaledRows(Vectors.map(noiseVariance.row(i), sources::weight)));
        return weighted;
    }

    public int components() {
        return noiseVariance.columns();
    }

    /** Returns the estimate with its components in another order, and then with some signs flipped. */
    public Estimate rearranged(int[] order, double[] signs) {
        Matrix[] rows = new Matrix[unmixing.length];
        Matrix[] columns = new Matrix[mixing.length];
        Arrays.setAll(rows, i -> unmixing[i].selectRows(order));
        Arrays.setAll(columns, i -> mixing[i].transposed().selectRows(order).transposed());
        Matrix noise = noiseVariance.transposed().selectRows(order).transposed();
        return new Estimate(rows, columns, noise, sources.rearranged(order, signs), outcome).rescaled(signs);
    }

    private Estimate rescaled(double[] factors) {
        double[] inverses = Vectors.map(factors, factor -> 1 / factor);
        Matrix[] rows = new Matrix[unmixing.length];
        Matrix[] columns = new Matrix[mixing.length];
        Arrays.setAll(rows, i -> unmixing[i].scaledRows(factors));
        Arrays.setAll(columns, i -> mixing[i].scaledColumns(inverses));
        return new Estimate(rows, columns, noiseVariance, sources, outcome);
    }
}
