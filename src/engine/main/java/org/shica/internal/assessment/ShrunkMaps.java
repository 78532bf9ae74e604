package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.rows.LeftOutMoments;
import org.shica.internal.methods.Estimate;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.MapGains;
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

    private final ChannelLayout layout;

    /** The mean of all views' standardised maps, p × slots. */
    private final Matrix group;

    /** The slope of a view's maps on the mean of the others', from 0 to 1; 0 unless the channels correspond. */
    private final double likeness;

    public ShrunkMaps(List<ViewReduction> views, Estimate estimate, ReducedData data) {
        this.views = views;
        regressions = regressOnOthers(estimate, data);
        List<ViewInfo> infos = views.stream().map(ViewReduction::info).toList();
        layout = ChannelLayout.of(
                infos,
                infos.stream()
                        .map(info -> IntStream.range(0, info.channels()).toArray())
                        .toList());
        double[] squares = new double[views.size()];
        group = MapGains.groupMaps(layout, data.components(), i -> {
            Matrix maps = standardised(i);
            squares[i] = Vectors.dot(maps.data(), maps.data());
            return maps;
        });
        int m = views.size();
        double own = Vectors.sum(squares);
        double all = (double) m * m * Vectors.dot(group.data(), group.data());
        double slope = (m - 1) * (all - own) / ((m - 2) * all + own);
        likeness = layout.isComplete() && slope > 0 ? Math.min(1, slope) : 0;
    }

    /** Returns whether all views have the same channels, in whatever order. */
    public static boolean channelsCorrespond(List<ViewReduction> views) {
        return ChannelLayout.ofAll(views.stream().map(ViewReduction::info).toList())
                .isComplete();
    }

    /** Returns a view's mixing matrix, channels × p in the data's units, at a strength above 0. */
    public Matrix at(int view, double strength) {
        // The others' mean is Ā − (Â_i − Ā) / (m − 1).
        double others = strength * (1 - strength / 2) * likeness;
        MapGains gains = new MapGains(1 - strength - others / (views.size() - 1), 1 - strength + others);
        Matrix maps = gains.maps(layout, view, standardised(view), group);
        double[] deviations = deviations(view);
        return Matrix.of(
                deviations.length, group.rows(), (c, a) -> deviations[c] > 0 ? deviations[c] * maps.get(a, c) : 0);
    }

    /** Returns a view's own maps, p × channels. */
    private Matrix standardised(int view) {
        double[] inverses = Vectors.map(deviations(view), deviation -> deviation > 0 ? 1 / deviation : 0);
        return views.get(view).mixing(regressions[view]).scaledRows(inverses).transposed();
    }

    private double[] deviations(int view) {
        ViewReduction reduction = views.get(view);
        double[] variance = reduction.statistics().variance();
        double[] deviations = new double[variance.length];
        Arrays.setAll(deviations, c -> reduction.scale()[c] > 0 ? Math.sqrt(variance[c]) : 0);
        return deviations;
    }

    private static Matrix[] regressOnOthers(Estimate estimate, ReducedData data) {
        LeftOutMoments others = estimate.othersResponse(data.moments());
        // A prior that each component explains about 1/p of a whitened row: it tames those that the others barely see.
        double ridge = (double) data.components() / data.samples();
        Matrix[] regressions = new Matrix[data.views()];
        Arrays.setAll(
                regressions,
                i -> Eigen.of(others.betweenOthers()[i])
                        .map(value -> 1 / (Math.max(value, 0) + ridge))
                        .times(others.withView()[i])
                        .transposed());
        return regressions;
    }
}
