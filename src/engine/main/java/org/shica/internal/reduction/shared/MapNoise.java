package org.shica.internal.reduction.shared;

import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The sampling noise in wide views' regressions. Tuning saw them only on a few directions, where there is least of it,
 * so its gains may be too high for the channels. A regression with alternate stretches of time negated holds noise alone.
 */
public final class MapNoise {
    private final ChannelLayout layout;
    private final Matrix sums;
    private double squares;

    public MapNoise(ChannelLayout layout, int components) {
        this.layout = layout;
        sums = new Matrix(components, layout.slots());
    }

    public void add(int view, Matrix noise) {
        layout.addToSlots(view, noise, sums);
        squares += Vectors.dot(noise.data(), noise.data());
    }

    /** Returns the gains, each lowered to the share of its part of the regressions that is not noise. */
    public MapGains limit(MapGains tuned, Matrix[] regressions) {
        MapNoise all = new MapNoise(layout, sums.rows());
        IntStream.range(0, regressions.length).forEach(i -> all.add(i, regressions[i]));
        double common = inCommon();
        double allCommon = all.inCommon();
        return new MapGains(
                limit(tuned.own(), squares - common, all.squares - allCommon), limit(tuned.group(), common, allCommon));
    }

    private double inCommon() {
        return Vectors.dot(sums.data(), layout.means(sums).data());
    }

    private static double limit(double gain, double noise, double total) {
        return total > 0 ? Math.min(gain, Math.max(MapGains.MIN_GAIN, 1 - noise / total)) : gain;
    }
}
