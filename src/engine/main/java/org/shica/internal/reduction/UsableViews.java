package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.plan.Phrases;
import org.shica.internal.plan.Settings;

/** Which views take part in a fit, with how many components, and what the user should know of that. */
record UsableViews<V extends RankedView>(
        List<V> views, int[] inputs, int inputViews, int components, List<Finding> findings) {
    /** More dropped channels than this are counted, as in the background of an image. */
    private static final int MAX_NAMED = 20;

    static <V extends RankedView> UsableViews<V> of(List<V> all, Settings settings) {
        List<V> usable = all.stream().filter(view -> view.rank() > 0).toList();
        List<V> empty = all.stream().filter(view -> view.rank() == 0).toList();
        if (!empty.isEmpty() && !settings.get(Settings.SKIP_BAD_VIEWS)) {
            throw new InvalidInputException(
                    noSignal(empty) + " Remove " + them(empty.size()) + ", or pass option 'skip-bad-views'.");
        }
        if (usable.size() < 2) {
            String which = usable.isEmpty() ? "no subject has" : "only " + names(usable) + " has";
            throw new InvalidInputException("Shared ICA needs at least two subjects, and " + which
                    + " a signal. Give one recording for each subject, three or more if you can.");
        }
        int smallestRank = usable.stream().mapToInt(RankedView::rank).min().orElseThrow();
        int components =
                settings.find(Settings.COMPONENTS).orElse(Math.min(smallestRank, Settings.DEFAULT_COMPONENT_LIMIT));
        usable.forEach(view -> requireRoom(view, components));

        List<Finding> findings = new ArrayList<>(droppedChannels(usable, all));
        findings.addAll(loudChannels(usable, all));
        if (!empty.isEmpty()) {
            findings.add(about(
                    Code.SKIPPED_VIEW,
                    empty,
                    all,
                    noSignal(empty) + (empty.size() == 1 ? " It was" : " They were") + " left out."));
        }
        if (settings.find(Settings.COMPONENTS).isEmpty()) {
            findings.addAll(lowRanks(usable, all));
        }
        if (usable.size() == 2) {
            findings.add(Finding.of(
                    Code.TWO_VIEWS,
                    "With two subjects the scale of each component, and so each subject's noise, is not"
                            + " identifiable. Add a third subject if you can."));
        }
        return new UsableViews<>(
                usable,
                IntStream.range(0, all.size())
                        .filter(i -> all.get(i).rank() > 0)
                        .toArray(),
                all.size(),
                components,
                findings);
    }

    UsableViews<V> noting(List<Finding> more) {
        return new UsableViews<>(
                views,
                inputs,
                inputViews,
                components,
                Stream.concat(findings.stream(), more.stream()).toList());
    }

    /** Gives each view's reduction its position among the inputs. */
    List<ViewReduction> placed(List<ViewReduction> reductions) {
        return IntStream.range(0, inputs.length)
                .mapToObj(i -> reductions.get(i).at(inputs[i]))
                .toList();
    }

    /** Takes the sums of all the views that were given, if one read made them. */
    Reduced reduced(List<ViewReduction> reductions, @Nullable CovarianceSums sums, ReductionFit fit) {
        Matrix covariance = sums == null
                ? null
                : new BlockDiagonal(reductions.stream()
                                .map(ViewReduction::projection)
                                .toArray(Matrix[]::new))
                        .congruent(sums.covarianceOf(inputs()));
        return new Reduced(placed(reductions), inputViews, covariance, findings, fit);
    }

    /** Checks one view that joins a model with this many components, and returns what the user should know. */
    static List<Finding> alone(Spectrum view, int components) {
        if (view.rank() == 0) {
            throw new InvalidInputException(noSignal(List.of(view)) + " Give another recording.");
        }
        requireRoom(view, components);
        List<Spectrum> views = List.of(view);
        return Stream.concat(droppedChannels(views, views).stream(), loudChannels(views, views).stream())
                .toList();
    }

    private static void requireRoom(RankedView view, int components) {
        ChannelScaling scaling = view.scaling();
        String name = scaling.info().name();
        if (components >= scaling.degreesOfFreedom()) {
            throw new InvalidInputException(
                    name + " has " + scaling.statistics().observed() + " samples, too few for "
                            + components
                            + " components: any subjects would then seem to share everything. Lower option 'components'"
                            + " far below the number of samples, or check option 'layout'.");
        }
        if (components > view.rank()) {
            throw new InvalidInputException(name + " has rank " + view.rank() + " ("
                    + scaling.info().channels()
                    + " channels), too low for " + components + " components. Pass option 'components=" + view.rank()
                    + "' or fewer.");
        }
    }

    private static List<Finding> lowRanks(List<? extends RankedView> views, List<? extends RankedView> all) {
        return firstOf(
                Code.LOW_RANK,
                views,
                all,
                view -> view.rank() < Math.min(view.scaling().kept().length, Settings.DEFAULT_COMPONENT_LIMIT),
                view -> " has " + view.scaling().kept().length + " channels but rank " + view.rank()
                        + ", as after an average reference or with an interpolated or repeated channel. That limits the"
                        + " number of components.");
    }

    private static List<Finding> droppedChannels(List<? extends RankedView> views, List<? extends RankedView> all) {
        return firstOf(
                Code.DROPPED_CHANNELS,
                views,
                all,
                view -> !faults(view.scaling()).isEmpty(),
                view -> ": " + String.join("; ", faults(view.scaling()))
                        + ". Such channels are dropped, with zeros in the maps.");
    }

    private static List<Finding> loudChannels(List<? extends RankedView> views, List<? extends RankedView> all) {
        List<? extends RankedView> found =
                views.stream().filter(view -> !view.scaling().loud().isEmpty()).toList();
        List<String> channels = found.stream()
                .map(RankedView::scaling)
                .flatMap(view -> view.loud().stream()
                        .mapToObj(c -> view.info().describeChannel(c) + " of "
                                + view.info().name()))
                .toList();
        String text = "Channels that are over 20 times as loud as the rest were scaled down to the median: "
                + Phrases.listed(channels)
                + ". Leave broken ones out with option 'drop', or keep their size with option 'standardize=none'.";
        return found.isEmpty() ? List.of() : List.of(about(Code.LOUD_CHANNEL, found, all, text));
    }

    private static List<String> faults(ChannelScaling view) {
        List<String> faults = new ArrayList<>();
        for (boolean flat : new boolean[] {true, false}) {
            BitSet channels = flat ? view.flat() : view.statistics().empty();
            if (!channels.isEmpty()) {
                List<String> named = channels.stream()
                        .limit(MAX_NAMED + 1)
                        .mapToObj(view.info()::describeChannel)
                        .toList();
                faults.add((named.size() > MAX_NAMED
                                ? channels.cardinality() + " of its "
                                        + view.info().channels()
                                        + (view.info().kind() == ViewInfo.Kind.BOLD
                                                ? " voxels or vertices"
                                                : " channels")
                                : Phrases.listed(named))
                        + (channels.cardinality() == 1 ? " is " : " are ")
                        + (flat
                                ? "flat"
                                : "NaN throughout" + (view.info().runs().size() > 1 ? " a run or more" : "")));
            }
        }
        return faults;
    }

    /** Describes the first view that has a fault, and names the others. */
    private static List<Finding> firstOf(
            Code code,
            List<? extends RankedView> views,
            List<? extends RankedView> all,
            Predicate<RankedView> faulty,
            Function<RankedView, String> description) {
        List<? extends RankedView> found = views.stream().filter(faulty).toList();
        if (found.isEmpty()) {
            return List.of();
        }
        String others = found.size() > 1 ? " The like holds for " + names(found.subList(1, found.size())) + "." : "";
        return List.of(about(code, found, all, names(found.subList(0, 1)) + description.apply(found.get(0)) + others));
    }

    private static Finding about(
            Code code, List<? extends RankedView> views, List<? extends RankedView> all, String text) {
        return new Finding(
                code,
                text,
                IntStream.range(0, all.size())
                        .filter(i -> views.contains(all.get(i)))
                        .boxed()
                        .toList(),
                List.of());
    }

    private static String noSignal(List<? extends RankedView> views) {
        return names(views) + (views.size() == 1 ? " has" : " have") + " no signal: every channel is constant or NaN.";
    }

    private static String names(List<? extends RankedView> views) {
        return Phrases.listed(
                views.stream().map(view -> view.scaling().info().name()).toList());
    }

    private static String them(int count) {
        return count == 1 ? "it" : "them";
    }
}
