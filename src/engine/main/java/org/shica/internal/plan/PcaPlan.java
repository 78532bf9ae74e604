package org.shica.internal.plan;

import java.io.Serializable;
import org.shica.Precision;
import org.shica.ViewInfo;

/**
 * How one view's principal axes are found.
 *
 * @param wanted how many to look for
 * @param single whether single precision is tried first
 * @param rough whether an iteration stops at its fewest steps, where any axes of large variance will do
 */
public record PcaPlan(Route route, int wanted, boolean single, boolean rough) implements Serializable {
    /** A dense PCA of fewer operations takes a few hundredths of a second in double precision. */
    private static final double MIN_SINGLE_FLOPS = 4e9;

    /** A dense eigenproblem of order k takes as long as this many times k³ operations of a product. */
    private static final double EIGEN_COST = 10;

    /** An iteration usually ends within this many products, which in single precision count half. */
    private static final int USUAL_PRODUCTS = 8;

    /** The iteration keeps vectors of the recording's length, so that may be only this many times the channels. */
    private static final int MAX_SAMPLES_PER_CHANNEL = 16;

    private static final int MIN_SPARE_VECTORS = 8;
    private static final int LANES = 16;

    /** What the eigenvectors are taken of. */
    public enum Route {
        /** The covariance of the channels. */
        CHANNELS,
        /** The Gram matrix of the samples. */
        SAMPLES,
        /** That Gram matrix, known only by its products. */
        ITERATIVE
    }

    /** Returns how many axes a fit looks for. */
    public static int wanted(Settings settings) {
        return settings.find(Settings.COMPONENTS).orElse(Settings.DEFAULT_COMPONENT_LIMIT);
    }

    /** Takes the cheaper of the dense route and the iteration. */
    public static PcaPlan of(ViewInfo view, int wanted, Settings settings) {
        PcaPlan dense = dense(view, wanted, settings);
        double products = USUAL_PRODUCTS * 2.0 * dense.block() * view.channels() * view.samples();
        boolean iterates = isLarge(view, wanted, settings)
                && products < denseCost(view)
                && view.samples() <= (long) MAX_SAMPLES_PER_CHANNEL * view.channels();
        return iterates ? new PcaPlan(Route.ITERATIVE, wanted, true, false) : dense;
    }

    /** SRM needs a Gram matrix itself, and the test of its components needs as many axes as a default fit has. */
    public static PcaPlan forSrm(ViewInfo view, Settings settings) {
        return dense(view, Math.max(Settings.DEFAULT_COMPONENT_LIMIT, wanted(settings)), settings);
    }

    public static PcaPlan ofSums(Settings settings) {
        return new PcaPlan(Route.CHANNELS, wanted(settings), false, false);
    }

    /** Returns the dense route in double precision, which resolves whatever can be. */
    public static PcaPlan exact(ViewInfo view, int wanted) {
        return new PcaPlan(view.channels() > view.samples() ? Route.SAMPLES : Route.CHANNELS, wanted, false, false);
    }

    public PcaPlan roughly() {
        return new PcaPlan(route, wanted, single, true);
    }

    /** Returns how many vectors each product of an iteration takes. */
    public int block() {
        return (int) Math.min(1 << 30, ((long) wanted + MIN_SPARE_VECTORS + LANES - 1) / LANES * LANES);
    }

    String describe() {
        return switch (route) {
                    case CHANNELS -> "dense, on the covariance of the channels";
                    case SAMPLES -> "dense, on the Gram matrix of the samples";
                    case ITERATIVE -> "block iteration";
                }
                + (single ? ", in single precision where that resolves the axes" : "");
    }

    private static PcaPlan dense(ViewInfo view, int wanted, Settings settings) {
        Route route = exact(view, wanted).route;
        return new PcaPlan(route, wanted, route == Route.SAMPLES && isLarge(view, wanted, settings), false);
    }

    private static boolean isLarge(ViewInfo view, int wanted, Settings settings) {
        return settings.get(Settings.PRECISION) != Precision.DOUBLE
                && denseCost(view) >= MIN_SINGLE_FLOPS
                && wanted <= Math.min(view.channels(), view.samples()) / 4;
    }

    private static double denseCost(ViewInfo view) {
        double order = (double) Math.min(view.channels(), view.samples());
        return order * ((double) view.channels() * view.samples() + EIGEN_COST * order * order);
    }
}
