package org.shica.internal.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.shica.Eigensolver;
import org.shica.ViewInfo;

/**
 * The routes of a fit. They are chosen once, from the shapes and the settings, and never from the threads or the free
 * memory: the same study always takes the same routes, and gives the same bits.
 *
 * @param pca for each view
 * @param oneRead whether one read sums the covariance of all channels, which gives the reduction and the views' moments
 * @param eigensolver of Multiset CCA; never {@link Eigensolver#AUTO}
 */
public record Plan(
        Settings settings,
        List<PcaPlan> pca,
        boolean oneRead,
        SrmPlan srm,
        SharedPlan shared,
        Eigensolver eigensolver,
        PassPlan passes) {
    /** Up to this many channels in all, their joint covariance costs little more than reading them. */
    private static final int FEW_CHANNELS = 64;

    /** A second-order method sums the joint covariance of up to so many channels, if that saves storing so many values. */
    private static final int MAX_JOINT_CHANNELS = 1500;

    private static final long MIN_SAVED_VALUES = 1L << 27;

    /** From this order on, the block iteration can beat dsygvd. */
    private static final int MIN_ITERATED_ORDER = 300;

    /** Where the gap after λ_p is small, the iteration's own eigenproblems cost as much as dsygvd of this many views. */
    private static final int MIN_ITERATED_VIEWS = 24;

    /** Where the samples are before the fit. */
    public enum Placement {
        MEMORY,
        FILES,
        CLUSTER,
        /** Only their covariance is at hand for the reduction. */
        SUMS
    }

    /** Plans a fit by a method that needs only second moments, or more. */
    public static Plan of(List<ViewInfo> views, Settings settings, Placement placement, boolean secondOrder) {
        Shape shape = Shape.of(views, settings);
        SharedPlan shared = SharedPlan.of(shape, settings);
        List<PcaPlan> pca = views.stream()
                .map(view -> switch (settings.reduction()) {
                    case PCA ->
                        placement == Placement.SUMS
                                ? PcaPlan.ofSums(settings)
                                : PcaPlan.of(view, PcaPlan.wanted(settings), settings);
                    case SRM -> PcaPlan.forSrm(view, settings);
                    case SHARED ->
                        shared.wide()
                                ? PcaPlan.of(view, shared.ownAxes(), settings).roughly()
                                : PcaPlan.ofSums(settings);
                })
                .toList();
        boolean oneRead = (placement == Placement.MEMORY || placement == Placement.FILES)
                && pca.stream().allMatch(view -> view.route() == PcaPlan.Route.CHANNELS)
                && views.stream()
                        .allMatch(view -> view.runs().size() == 1
                                && view.timeline().missing().isEmpty())
                && switch (settings.reduction()) {
                    case PCA -> repaysJointCovariance(shape, secondOrder);
                    case SHARED -> shared.streams();
                    case SRM -> false;
                };
        return new Plan(
                settings,
                pca,
                oneRead,
                SrmPlan.of(shape, settings),
                shared,
                eigensolver(settings.get(Settings.EIGENSOLVER), shape.views(), shape.components()),
                PassPlan.of(shape, settings.get(Settings.PRECISION), placement));
    }

    /** Settles how Multiset CCA of m views of p rows is solved. */
    public static Eigensolver eigensolver(Eigensolver asked, int views, int components) {
        boolean large = (long) views * components >= MIN_ITERATED_ORDER && views >= MIN_ITERATED_VIEWS;
        return asked != Eigensolver.AUTO ? asked : large ? Eigensolver.PARTIAL : Eigensolver.DSYGVD;
    }

    /** Returns the routes in words, by the step that takes each. */
    public Map<String, String> describe() {
        Map<String, String> routes = new LinkedHashMap<>();
        String axes = pca.stream().map(PcaPlan::describe).distinct().sorted().collect(Collectors.joining("; or "));
        switch (settings.reduction()) {
            case PCA -> routes.put("pca", oneRead ? axes + ", of all subjects in one read" : axes);
            case SRM -> routes.put("srm", srm.describe());
            case SHARED -> {
                if (shared.wide()) {
                    routes.put("pca", axes);
                }
                routes.put("shared", shared.describe());
            }
        }
        routes.put("cca", eigensolver == Eigensolver.DSYGVD ? "dense, by dsygvd" : "block iteration");
        routes.put("passes", passes.describe());
        return routes;
    }

    private static boolean repaysJointCovariance(Shape shape, boolean secondOrder) {
        boolean small = secondOrder && shape.channels() <= MAX_JOINT_CHANNELS;
        boolean neededAnyway = shape.views() < PassPlan.MANY_VIEWS || small;
        return shape.channels() <= FEW_CHANNELS
                || (neededAnyway && 4 * shape.channels() <= 5 * shape.rows())
                || (small && shape.rows() * shape.samples() >= MIN_SAVED_VALUES);
    }
}
