package org.shica.internal.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Stopwatch.Stage;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.TimeCheck;
import org.shica.internal.assessment.Trust;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.RemoteBlocks;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.methods.Methods;
import org.shica.internal.methods.Reducers;
import org.shica.internal.methods.likelihood.Checkpoint;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.CovarianceOnly;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/** The steps of a fit. */
public final class Fit {
    private Fit() {}

    /** Fits views. If executors can open them, those do the work on their samples. */
    public static SharedModel of(
            List<ViewSource> views, Settings given, Resources resources, @Nullable Path checkpoint) {
        try (Owner owner = new Owner()) {
            return of(views, given, resources, checkpoint, owner).model();
        }
    }

    /** Does the same, and keeps the whitened views until the owner closes. */
    static Fitted of(
            List<ViewSource> views, Settings given, Resources resources, @Nullable Path checkpoint, Owner owner) {
        Stopwatch clock = begin(checkpoint);
        Workers workers = new Workers(resources);
        Settings resolved = Methods.resolved(given);
        AlignmentCheck.require(views);
        Tuning tuning = new Tuning(views, workers, clock);
        Settings counted = tuning.withComponents(resolved);
        Reduced reduced = reduce(views, counted, workers, clock);
        Settings settings = tuning.withShrinkage(tuning.withReduction(counted, reduced), reduced);
        SampleData data = owner.own(SampleData.of(reduced, views, settings.get(Settings.PRECISION), workers, clock));
        FittedModel model =
                finish(reduced, data, views, new FitContext(settings, reduced, workers, clock, checkpoint), context -> {
                    tuning.explain(context);
                    RemoteViews.of(views).ifPresent(remote -> note(remote.executors(), context));
                });
        return new Fitted(
                model,
                data.remote().map(rows -> sink -> WhitenedModel.trainingSources(model.state(), reduced, rows, sink)));
    }

    /** Fits the covariance of all views' channels. */
    public static SharedModel of(CovarianceSums sums, Settings given, Resources resources) {
        Stopwatch clock = new Stopwatch();
        Settings settings = withoutRecordings(given, Set.of(Option.Need.RECORDINGS));
        List<ViewInfo> infos = IntStream.range(0, sums.views())
                .mapToObj(i -> ViewInfo.of("view " + i, sums.mean(i).length, sums.samples()))
                .toList();
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> PcaReducer.reduce(sums, infos, settings));
        Matrix covariance = Objects.requireNonNull(reduced.covariance());
        ReducedData data = new CovarianceOnly(new DenseMoments(covariance, reduced.components()), sums.samples());
        return finish(
                reduced,
                data,
                List.of(),
                new FitContext(settings, reduced, new Workers(resources), clock, null),
                context -> {});
    }

    /**
     * Fits samples that executors hold as the rows of a table.
     *
     * @param whitener makes the whitened views, and rounds them to single precision if it is told to
     */
    public static SharedModel ofTable(
            Function<Settings, Reduced> reducer,
            BiFunction<Reduced, Boolean, RemoteBlocks> whitener,
            Executors executors,
            Settings given,
            Resources resources,
            @Nullable Path checkpoint) {
        Stopwatch clock = begin(checkpoint);
        Workers workers = new Workers(resources);
        Settings settings = withoutRecordings(given);
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> reducer.apply(settings));
        try (SampleData data = SampleData.ofBlocks(
                reduced, single -> whitener.apply(reduced, single), settings.get(Settings.PRECISION), workers, clock)) {
            return finish(
                    reduced,
                    data,
                    List.of(),
                    new FitContext(settings, reduced, workers, clock, checkpoint),
                    context -> note(executors, context));
        }
    }

    /** Returns the settings as their method will use them, and refuses those that a table cannot honour. */
    public static Settings withoutRecordings(Settings given) {
        return withoutRecordings(given, Set.of(Option.Need.RECORDINGS, Option.Need.MISSING_SAMPLES));
    }

    private static Settings withoutRecordings(Settings given, Set<Option.Need> lacking) {
        Settings settings = Methods.resolved(given);
        List<Option<?>> refused = settings.needing(lacking);
        if (!refused.isEmpty()) {
            boolean implied = refused.get(0).equals(Settings.REDUCE)
                    && Methods.of(settings).reduction().isPresent();
            Option<?> option = implied ? Settings.METHOD : refused.get(0);
            throw new InvalidInputException(settings.mention(option)
                    + " needs all the samples of each recording in the order of time, which neither a"
                    + " covariance nor a DataFrame has. " + (settings.isAuto(option) ? "Give a number" : "Leave it out")
                    + ", or fit the recordings themselves, on one machine or with spark-submit.");
        }
        return settings;
    }

    /** Refuses a checkpoint that cannot be written before the work that it is to protect, and starts the clock. */
    private static Stopwatch begin(@Nullable Path checkpoint) {
        if (checkpoint != null) {
            Checkpoint.requirePlace(checkpoint);
        }
        return new Stopwatch();
    }

    /** Enters each executor's back end in the diagnostics, with why any of its fast paths is off. */
    private static void note(Executors executors, FitContext context) {
        for (Executors.Machine machine : executors.machines()) {
            context.backend().put(machine.name(), machine.backend());
            machine.notes()
                    .forEach(note -> context.findings()
                            .add(Finding.of(Finding.Code.SLOW_BACKEND, "On " + machine.name() + ": " + note)));
        }
    }

    static Reduced reduce(List<ViewSource> views, Settings settings, Workers workers, Stopwatch clock) {
        boolean secondOrder = Methods.of(settings).secondOrder();
        return clock.time(Stage.COVARIANCE, () -> Reducers.of(settings).reduce(views, settings, secondOrder, workers));
    }

    private static FittedModel finish(
            Reduced reduced,
            ReducedData data,
            List<ViewSource> inputs,
            FitContext context,
            Consumer<FitContext> explain) {
        context.findings().addAll(reduced.findings());
        Duplicates.refuse(reduced, data);
        Method method = Methods.of(context.settings());
        if (!method.offers().contains(Option.Need.MISSING_SAMPLES)) {
            DeclaredGaps.refuse(
                    reduced.views().stream().map(ViewReduction::info).toList(),
                    "option 'method=" + method.name() + "'",
                    "Use option 'method=ml'");
        }
        DeclaredGaps.finding(reduced.views()).ifPresent(context.findings()::add);
        Estimate estimate = context.clock().time(Stage.OPTIMISE, () -> method.estimate(data, context));
        Estimate ordered = ComponentOrder.apply(estimate, reduced.views());
        ModelBuilder builder = new ModelBuilder(reduced, data, context, data.passes());
        explain.accept(context);
        PooledAdvice.tooFewSamples(ordered, data.samples(), context.settings()).ifPresent(context.findings()::add);
        if (context.settings().get(Settings.CHECK_COMPONENTS)
                && context.findings().stream().noneMatch(found -> found.code() == Finding.Code.LOST_IN_REDUCTION)) {
            PooledAdvice.lostInPca(reduced, inputs, context.settings(), context.workers())
                    .ifPresent(context.findings()::add);
        }
        Optional<TimeCheck> check = context.settings().get(Settings.CHECK_COMPONENTS)
                ? TimeCheck.of(ordered, reduced, data, inputs, context)
                : Optional.empty();
        ModelState model = builder.model(ordered, Trust.assess(ordered, data, check, context));
        Resources resources = context.workers().resources();
        return new FittedModel(
                model,
                resources,
                WhitenedModel.trainingSources(model, reduced, resources).orElse(null));
    }
}
