package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The weights of a view's maps A_i = own × (Â_i − Ā) + group × Ā, where Â_i is its regression on the other views'
 * components and Ā is the mean of the Â_i. A channel that no other view has counts as 0 in Ā.
 */
public record MapGains(double own, double group) {
    /** Returns Ā by slot. */
    static Matrix groupMaps(ChannelLayout layout, Matrix[] regressions) {
        return groupMaps(layout, regressions[0].rows(), i -> regressions[i]);
    }

    /** Does the same, and holds one view's regression, p × channels, at a time. */
    public static Matrix groupMaps(ChannelLayout layout, int components, IntFunction<Matrix> regression) {
        Matrix sums = new Matrix(components, layout.slots());
        for (int i = 0; i < layout.views(); i++) {
            layout.addToSlots(i, regression.apply(i), sums);
        }
        return layout.means(sums);
    }

    /** Returns one view's maps, p × channels, from its regression and from Ā by slot. */
    public Matrix maps(ChannelLayout layout, int view, Matrix regression, Matrix groupMaps) {
        return regression.scaled(own).plus(group - own, layout.spread(view, groupMaps));
    }

    /** Replaces each view's regression by its maps. */
    public void shrink(ChannelLayout layout, Matrix[] regressions) {
        Matrix common = groupMaps(layout, regressions);
        Arrays.setAll(regressions, i -> maps(layout, i, regressions[i], common));
    }

    /** The normal equations of the two gains: sums over held-out samples of products of x and of its two predictions. */
    record Sums(double ownOwn, double ownGroup, double groupGroup, double ownData, double groupData) {
        static final Sums ZERO = new Sums(0, 0, 0, 0, 0);

        /**
         * Takes one view's sums. All matrices but the p × p one are p × channels.
         *
         * @param weights one for each channel
         */
        static Sums of(
                Matrix regression, Matrix group, Matrix responseCovariance, Matrix responseByData, double[] weights) {
            Matrix own = regression.plus(-1, group);
            double[] weightedOwn = own.scaledColumns(weights).data();
            double[] weightedGroup = group.scaledColumns(weights).data();
            double[] fromGroup = responseCovariance.times(group).data();
            return new Sums(
                    Vectors.dot(weightedOwn, responseCovariance.times(own).data()),
                    Vectors.dot(weightedOwn, fromGroup),
                    Vectors.dot(weightedGroup, fromGroup),
                    Vectors.dot(weightedOwn, responseByData.data()),
                    Vectors.dot(weightedGroup, responseByData.data()));
        }

        Sums plus(Sums other) {
            return new Sums(
                    ownOwn + other.ownOwn,
                    ownGroup + other.ownGroup,
                    groupGroup + other.groupGroup,
                    ownData + other.ownData,
                    groupData + other.groupData);
        }

        /** Returns the weighted variance that the maps explain. */
        double explained(MapGains gains) {
            double own = gains.own;
            double group = gains.group;
            return 2 * (own * ownData + group * groupData - own * group * ownGroup)
                    - own * own * ownOwn
                    - group * group * groupGroup;
        }

        /** Returns the best gains from {@link #MIN_GAIN} to 1, by exact steps in each in turn. */
        MapGains best() {
            double own = 0;
            double group = 0;
            for (int step = 0; step < STEPS; step++) {
                group = clip(groupData - own * ownGroup, groupGroup);
                own = clip(ownData - group * ownGroup, ownOwn);
            }
            return new MapGains(own, group);
        }

        private static double clip(double numerator, double denominator) {
            return denominator > 0 ? Math.max(MIN_GAIN, Math.min(1, numerator / denominator)) : MIN_GAIN;
        }
    }

    /** Maps that predict nothing are made faint, and not erased, so that they can still be looked at. */
    static final double MIN_GAIN = 0.01;

    private static final int STEPS = 50;
}
