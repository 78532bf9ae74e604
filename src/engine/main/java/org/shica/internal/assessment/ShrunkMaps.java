package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.List;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.likelihood.Likelihood;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * Mixing matrices that predict new data better than the inverses of the unmixing matrices do.
 *
 * <p>A view's own maps are its regression on the response of the other views, which its own noise has not shaped. At
 * strength α they keep the weight 1 − α, and the maps that the other views suggest take α (1 − α/2). The weights add up
 * to less than 1 because a fitted response is overfitted in all views at once, which averaging cannot undo. Maps are
 * pooled in units of each channel's standard deviation, so the views' own units do not matter.
 */
public final class ShrunkMaps {
    private final List<ViewReduction> views;

    /** For each view, p × p on its whitened rows. */
    private final Matrix[] regressions;

    /** The sum of all views' standardised maps, channels × p; empty unless the channels correspond. */
    private final Matrix pooled;

    /** The slope of a view's maps on the mean of the others', from 0 to 1. */
    private final double likeness;

    public ShrunkMaps(List<ViewReduction> views, Estimate estimate, ReducedData data) {
        this.views = views;
        regressions = regressOnOthers(Loadings.ofNoise(estimate.unmixing(), estimate.noiseVariance()), data);
        boolean correspond = channelsCorrespond(views);
        pooled = new Matrix(correspond ? views.get(0).info().channels() : 0, data.components());
        likeness = correspond ? pool() : 0;
    }

    /** Returns whether all views have the same number of channels, and the same names where they have names. */
    public static boolean channelsCorrespond(List<ViewReduction> views) {
        List<ViewInfo> infos = views.stream().map(ViewReduction::info).toList();
        long counts = infos.stream().map(ViewInfo::channels).distinct().count();
        long namings = infos.stream()
                .map(ViewInfo::channelNames)
                .filter(names -> !names.isEmpty())
                .distinct()
                .count();
        return counts == 1 && namings <= 1;
    }

    /** Returns a view's mixing matrix, channels × p in the data's units, at a strength above 0. */
    public Matrix at(int view, double strength) {
        return own(view).scaled(1 - strength).plus(strength * (1 - strength / 2), group(view));
    }

    private Matrix own(int view) {
        return views.get(view).mixing(regressions[view]);
    }

    /** Returns what the other views' maps suggest for this one: zeros if they are no guide. */
    private Matrix group(int view) {
        if (likeness == 0) {
            return new Matrix(views.get(view).info().channels(), pooled.columns());
        }
        return pooled.plus(-1, standardised(view)).scaledRows(deviations(view)).scaled(likeness / (views.size() - 1));
    }

    /** Sums the standardised maps, and returns their likeness. */
    private double pool() {
        double squares = 0;
        for (int i = 0; i < views.size(); i++) {
            double[] maps = standardised(i).data();
            Vectors.addScaled(pooled.data(), 1, maps);
            squares += Vectors.dot(maps, maps);
        }
        int m = views.size();
        double all = Vectors.dot(pooled.data(), pooled.data());
        double slope = (m - 1) * (all - squares) / ((m - 2) * all + squares);
        return slope > 0 ? Math.min(1, slope) : 0;
    }

    private Matrix standardised(int view) {
        return own(view).scaledRows(Vectors.map(deviations(view), deviation -> deviation > 0 ? 1 / deviation : 0));
    }

    private double[] deviations(int view) {
        ViewReduction reduction = views.get(view);
        double[] variance = reduction.statistics().variance();
        double[] deviations = new double[variance.length];
        Arrays.setAll(deviations, c -> reduction.scale()[c] > 0 ? Math.sqrt(variance[c]) : 0);
        return deviations;
    }

    /** The others' evidence is everyone's less the view's own, so one product with the covariance serves all views. */
    private static Matrix[] regressOnOthers(Loadings loadings, ReducedData data) {
        int p = data.components();
        Matrix evidence = Likelihood.evidenceOperator(loadings);
        Matrix withViews = data.moments().after(evidence);
        Matrix withItself = withViews.timesTransposed(evidence);
        Matrix precision = loadings.precision();
        // A prior that each component explains about 1/p of a whitened row: it tames those that the others barely see.
        double ridge = (double) p / data.samples();
        Matrix[] regressions = new Matrix[data.views()];
        for (int i = 0; i < regressions.length; i++) {
            Matrix own = evidence.block(0, i * p, p, p);
            Matrix withView = withViews.block(0, i * p, p, p);
            Matrix cross = withView.plus(-1, own.times(data.moments().within(i)));
            Matrix others = withItself.plus(-1, own.timesTransposed(withView)).plus(-1, cross.timesTransposed(own));
            double[] gains = new double[p];
            for (int a = 0; a < p; a++) {
                gains[a] = 1 / (1 + Vectors.sum(precision.column(a)) - precision.get(i, a));
            }
            Matrix inverse = Eigen.of(others.scaledRows(gains).scaledColumns(gains))
                    .map(value -> 1 / (Math.max(value, 0) + ridge));
            regressions[i] = inverse.times(cross.scaledRows(gains)).transposed();
        }
        return regressions;
    }
}
