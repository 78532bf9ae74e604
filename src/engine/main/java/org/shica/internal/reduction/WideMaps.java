package org.shica.internal.reduction;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.MapNoise;
import org.shica.internal.reduction.shared.SharedFilters;

/** The patterns of views that were sketched, on all their channels. They take one more read. */
final class WideMaps {
    /** The noise of the maps is judged from alternate stretches of time, this many in all. */
    private static final int STRETCHES = 8;

    private WideMaps() {}

    /**
     * Returns each view's regression on its own outputs, or its shrunk regression on the mean of the others'.
     *
     * @param layout of all the views' channels
     */
    static Matrix[] of(
            SharedFilters found,
            List<ChannelScaling> views,
            Executors executors,
            ChannelLayout layout,
            boolean fromOthers) {
        List<Matrix> outputs = found.outputs();
        Matrix total = outputs.stream().reduce((sum, own) -> sum.plus(1, own)).orElseThrow();
        int p = total.rows();
        int n = total.columns();
        List<Matrix> sums = executors.each("Taking the maps", i -> {
            ChannelScaling view = views.get(i);
            Matrix regressor = fromOthers
                    ? Eigen.pseudoInverse(found.fit().others()[i])
                            .times(total.plus(-1, outputs.get(i)))
                            .scaled(1.0 / view.statistics().observed() / (views.size() - 1))
                    : Eigen.pseudoInverse(found.fit().own()[i])
                            .times(outputs.get(i))
                            .scaled(1.0 / n);
            Matrix alternating =
                    Matrix.of(p, n, (a, t) -> ((long) t * STRETCHES / n % 2 == 0 ? 1 : -1) * regressor.get(a, t));
            Matrix weights = (fromOthers ? Matrix.stacked(regressor, alternating) : regressor).scaled(view.level());
            return (source, workers) -> view.overTime(source, weights, workers);
        });
        Matrix[] patterns = new Matrix[views.size()];
        MapNoise noise = new MapNoise(layout, p);
        for (int i = 0; i < patterns.length; i++) {
            Matrix sum = sums.get(i);
            patterns[i] = sum.block(0, 0, p, sum.columns());
            if (fromOthers) {
                noise.add(i, sum.block(p, 0, p, sum.columns()));
            }
        }
        if (fromOthers) {
            noise.limit(found.fit().chosen().gains(), patterns).shrink(layout, patterns);
        }
        return patterns;
    }
}
