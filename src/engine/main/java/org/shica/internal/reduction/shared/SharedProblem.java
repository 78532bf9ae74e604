package org.shica.internal.reduction.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.SharedPlan;

/** The views' rows with their folds' sums, and what is asked of them. It lasts as long as its arena. */
public final class SharedProblem {
    /** The most values of all views' outputs that are kept on the heap, in sample and again held out. */
    private static final long MAX_KEPT_VALUES = 1 << 22;

    private static final int MIN_HELD_OUT = 256;

    /** Tuning takes so many stretches of this length, two from each fold, where each product is a pass over the samples. */
    private static final int TUNING_STRETCHES = 2 * Folds.COUNT;

    private static final int TUNING_STRETCH = 4096;

    private final StackedRows rows;
    private final ChannelLayout layout;
    private final Presence presence;
    private final Request request;
    private final Arena arena;
    private final Folds folds;
    private final FoldSums sums;
    private final Block probes;

    /**
     * What the shared reduction is asked for.
     *
     * @param counts whether outputs will be chosen from some more candidates
     * @param tie empty to choose it by held-out time
     * @param ridge the same
     * @param mapsFromOthers whether a view's patterns are to predict it from the other views, and not from itself
     */
    public record Request(
            int components,
            boolean counts,
            Optional<Double> tie,
            Optional<Double> ridge,
            boolean mapsFromOthers,
            SharedPlan plan,
            long seed) {}

    /**
     * Takes rows that are centred, with 0 where a sample is missing, in the units of channels of a mean variance of 1.
     *
     * @param known each fold's sums of the rows' products, and in a last column of the rows, if they are at hand
     */
    public SharedProblem(
            StackedRows rows,
            ChannelLayout layout,
            Presence presence,
            Request request,
            Optional<IntFunction<Matrix>> known,
            Workers workers,
            Owner owner) {
        this.rows = rows;
        this.layout = layout;
        this.presence = presence;
        this.request = request;
        if (request.plan.dense()) {
            Memory.require(
                    128L * layout.total() * layout.total(),
                    0,
                    "The shared reduction of " + layout.total() + " channels",
                    "use option 'eigensolver=partial'");
        }
        arena = owner.own(new Arena(request.plan.single(), workers.memory()));
        folds = new Folds(rows.samples());
        sums = new FoldSums(rows, folds, layout, request.plan.joint(), known, arena, workers);
        probes = FilterSolver.probes(layout, request, arena);
    }

    /** Returns {@link Trial#information} of one untuned fit to three folds, on the last. */
    public double information(Workers workers) {
        Regularisation only = new Regularisation(ties()[0], ridges()[0]);
        return Trial.of(only, List.of(new FoldFit(this, folds.count() - 1).score(only, workers)))
                .information();
    }

    /** Returns a part of a long problem, until the owner closes. Joint sums cost the same at any length. */
    Optional<SharedProblem> toTuneOn(Workers workers, Owner owner) {
        if (request.plan.joint() || rows.samples() < 2L * TUNING_STRETCHES * TUNING_STRETCH) {
            return Optional.empty();
        }
        Stretches part = Stretches.blocks(
                LongStream.range(0, TUNING_STRETCHES)
                        .map(k -> k * rows.samples() / TUNING_STRETCHES)
                        .toArray(),
                TUNING_STRETCH);
        return Optional.of(new SharedProblem(
                rows.select(part), layout, presence.select(part), request, Optional.empty(), workers, owner));
    }

    StackedRows rows() {
        return rows;
    }

    ChannelLayout layout() {
        return layout;
    }

    Presence presence() {
        return presence;
    }

    Request request() {
        return request;
    }

    Arena arena() {
        return arena;
    }

    Folds folds() {
        return folds;
    }

    Block probes() {
        return probes;
    }

    /** Returns the start of a fold, whose held-out outputs are kept. */
    public Span kept(int fold) {
        Span span = folds.span(fold);
        return new Span(
                span.from(), Math.min(span.to(), span.from() + Math.max(MIN_HELD_OUT, affordable() / folds.count())));
    }

    boolean keepsOutputs() {
        return rows.samples() <= affordable();
    }

    private long affordable() {
        return MAX_KEPT_VALUES / layout.views() / request.components;
    }

    /** Returns the ties to try. A full tie leaves a view nothing but its tied channels, which must be enough. */
    double[] ties() {
        int tied = layout.minTied();
        return request.tie
                .map(tie -> new double[] {tie})
                .orElseGet(() -> Arrays.stream(GridSearch.TIES)
                        .filter(tie -> tie == 0 || (layout.slots() > 0 && (tie < 1 || tied >= request.components)))
                        .toArray());
    }

    double[] ridges() {
        return request.ridge
                .map(ridge -> new double[] {ridge})
                .orElseGet(() -> Arrays.stream(GridSearch.RIDGES)
                        .filter(ridge -> !arena.single() || ridge >= SharedPlan.MIN_SINGLE_RIDGE)
                        .toArray());
    }

    /** Returns the covariances over the folds that pass a test. */
    Covariances covariances(IntPredicate wanted) {
        int[] which = IntStream.range(0, folds.count()).filter(wanted).toArray();
        Presence part = presence.select(
                Stretches.of(Arrays.stream(which).mapToObj(folds::span).toList()));
        return new Covariances(
                sums,
                which,
                IntStream.range(0, layout.views()).mapToDouble(part::share).toArray(),
                arena);
    }
}
