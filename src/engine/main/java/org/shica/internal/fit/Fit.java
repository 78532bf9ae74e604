package org.shica.internal.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Stopwatch.Stage;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.TimeCheck;
import org.shica.internal.assessment.Trust;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.Survey;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.DenseMoments;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Method;
import org.shica.internal.methods.Methods;
import org.shica.internal.methods.Reducers;
import org.shica.internal.methods.WarmStart;
import org.shica.internal.methods.likelihood.Checkpoint;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedReducer;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.CovarianceOnly;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/** The steps of a fit. */
public final class Fit {
    private Fit() {}

    /** What a caller's method holds. */
    public record Request(
            Map<String, String> options, Resources resources, Optional<Path> checkpoint, Optional<SharedModel> start) {}

    /** Fits views on this machine. */
    public static SharedModel of(List<ViewSource> views, Settings given, Resources resources, Start start) {
        Workers workers = new Workers(resources);
        try (Owner owner = new Owner()) {
            return of(new LocalExecutors(views, workers), given, start, workers, owner)
                    .model();
        }
    }

    /** Fits views wherever they are, and hands over the model with what feeds a sink its training sources during that call. */
    public static void of(
            Function<Workers, Executors> views, Request request, BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        Workers workers = new Workers(request.resources);
        try (Owner owner = new Owner()) {
            Fitted fitted = of(
                    views.apply(workers),
                    Settings.of(request.options),
                    Start.of(request.checkpoint.orElse(null), request.start.orElse(null)),
                    workers,
                    owner);
            result.accept(fitted.model(), fitted.sources());
        }
    }

    /** Does the same on this machine. */
    public static void of(Views views, Request request, BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        of(workers -> new LocalExecutors(views.sources(), workers), request, result);
    }

    /** Keeps the views' whitened rows until the owner closes. */
    private static Fitted of(Executors raw, Settings given, Start start, Workers workers, Owner owner) {
        Stopwatch clock = begin(start);
        AlignmentCheck.require(raw.views());
        // The default holds time out, and gives way to ShICA-ML where there is too little for that.
        boolean tiny = Methods.of(given).counts() && raw.infos().get(0).samples() < SharedReducer.MIN_SAMPLES;
        Settings resolved =
                start.settings(Methods.resolved(tiny ? given.with(Settings.METHOD, "ml") : given), raw.infos());
        return of(Prepared.of(raw, resolved), start, workers, clock, owner);
    }

    private static Fitted of(Prepared prepared, Start start, Workers workers, Stopwatch clock, Owner owner) {
        Executors views = prepared.views();
        Tuning tuning = new Tuning(views, workers, clock);
        Settings settings = tuning.withComponents(prepared.settings());
        while (true) {
            Owner attempt = owner.own(new Owner());
            Plan plan = plan(views, settings);
            Reduced reduced = reduce(views, plan, workers, clock);
            Optional<Prepared> again = prepared.withoutSpikes(reduced);
            if (again.isPresent()) {
                return of(again.get(), start, workers, clock, owner);
            }
            Settings settled = tuning.withShrinkage(reduced.fit().settled(settings), reduced);
            SampleData data = attempt.own(SampleData.of(reduced, views, plan.passes(), workers, clock));
            FitContext context = new FitContext(
                    settled,
                    plan,
                    reduced,
                    workers,
                    clock,
                    start.checkpoint(),
                    start.carriedTo(views.infos(), reduced, data.moments()));
            context.findings().addAll(prepared.findings());
            Estimate estimate = estimate(data, context);
            tuning.explain(context);
            prepared.timing().explain(views.infos(), context);
            ModelBuilder builder = builder(data, context);
            FittedRows found = assess(estimate, data, views, start, context);
            Optional<Prepared> moved = prepared.retimed(found);
            if (moved.isPresent()) {
                attempt.close();
                return of(moved.get(), start.repeated(), workers, clock, owner);
            }
            ModelState model = prepared.timing().recordedIn(builder.model(found.estimate(), found.quality()));
            Optional<Settings> fewer = tuning.withoutChance(settings, model.diagnostics());
            if (fewer.isEmpty()) {
                return ComponentDelays.of(model, found)
                        .map(refined -> Fitted.ofPrepared(
                                refined, views.only(reduced.inputs()).views(), workers))
                        .orElseGet(() -> Fitted.of(model, found.estimate(), reduced, data, workers));
            }
            attempt.close();
            settings = fewer.get();
            start = start.repeated();
        }
    }

    /** Tests the components, and puts them in their final order. */
    private static FittedRows assess(
            Estimate found, SampleData data, Executors views, Start start, FitContext context) {
        note(views.machines(), context);
        boolean checked = context.settings().get(Settings.CHECK_COMPONENTS);
        if (checked) {
            PooledAdvice.lostInPca(views, context).ifPresent(context.findings()::add);
        }
        Optional<TimeCheck> check = checked ? TimeCheck.of(found, data, views, context) : Optional.empty();
        ComponentOrder order = start.order(found, data.moments(), context)
                .orElseGet(() -> ComponentOrder.of(
                        found,
                        context.views(),
                        a -> check.isPresent()
                                && check.get().agreements().get(a).passes()));
        Estimate estimate = order.apply(found);
        List<ComponentQuality> quality =
                Trust.assess(estimate, data, check.map(taken -> taken.rearranged(order.order())), context);
        return new FittedRows(views, data, estimate, quality, context);
    }

    /** Fits the covariance of all views' channels. */
    public static SharedModel of(CovarianceSums sums, Settings given, Resources resources, Start start) {
        Stopwatch clock = new Stopwatch();
        List<ViewInfo> infos = IntStream.range(0, sums.views())
                .mapToObj(i -> ViewInfo.of("view " + i, sums.mean(i).length, sums.samples()))
                .toList();
        Settings settings = start.settings(withoutRecordings(given, Set.of(Option.Need.RECORDINGS)), infos);
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> PcaReducer.reduce(List.of(sums), infos, settings));
        Matrix covariance = Objects.requireNonNull(reduced.covariance());
        ReducedData data = new CovarianceOnly(new DenseMoments(covariance, reduced.components()), sums.samples());
        Optional<WarmStart> earlier = start.carriedTo(infos, reduced, data.moments());
        Plan plan = planOfSums(reduced, settings);
        return unchecked(
                data,
                start,
                new FitContext(uncleaned(settings), plan, reduced, new Workers(resources), clock, null, earlier),
                List::of);
    }

    /**
     * Fits samples that other machines hold as the rows of a table.
     *
     * @param keeper makes the whitened views
     */
    public static SharedModel ofTable(
            Function<Settings, Reduced> reducer,
            Function<Reduced, SampleData.Keeper> keeper,
            Supplier<List<Executors.Machine>> machines,
            Settings given,
            Resources resources,
            @Nullable Path checkpoint) {
        Start start = new Start(checkpoint, null);
        Stopwatch clock = begin(start);
        Settings settings = withoutRecordings(given);
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> reducer.apply(settings));
        FitContext context = new FitContext(
                uncleaned(settings),
                planOfSums(reduced, settings),
                reduced,
                new Workers(resources),
                clock,
                checkpoint,
                Optional.empty());
        try (SampleData data =
                SampleData.of(reduced, keeper.apply(reduced), context.plan().passes(), context.workers(), clock)) {
            return unchecked(data, start, context, machines);
        }
    }

    /** Returns the settings as their method will use them, and refuses those that a table cannot honour. */
    public static Settings withoutRecordings(Settings given) {
        return withoutRecordings(given, Set.of(Option.Need.RECORDINGS, Option.Need.MISSING_SAMPLES));
    }

    static Plan plan(Executors views, Settings settings) {
        return Plan.of(
                views.infos(), settings, views.placement(), Methods.of(settings).secondOrder());
    }

    static Reduced reduce(Executors views, Plan plan, Workers workers, Stopwatch clock) {
        return clock.time(Stage.COVARIANCE, () -> Reducers.of(plan.settings()).reduce(views, plan, workers));
    }

    static ModelBuilder builder(ReducedData data, FitContext context) {
        return new ModelBuilder(context.reduced(), data, context, data.passes());
    }

    private static Estimate estimate(ReducedData data, FitContext context) {
        Reduced reduced = context.reduced();
        context.findings().addAll(reduced.findings());
        DeclaredGaps.weakLinks(reduced.views(), data).ifPresent(context.findings()::add);
        Method method = Methods.of(context.settings());
        Duplicates.check(reduced, data, method.secondOrder()).ifPresent(context.findings()::add);
        if (!method.offers().contains(Option.Need.MISSING_SAMPLES)) {
            DeclaredGaps.refuse(
                    reduced.views().stream().map(ViewReduction::info).toList(),
                    "option 'method=" + method.name() + "'",
                    "Use option 'method=ml'");
        }
        data.presence().unobserved(reduced.views().get(0).info().timeline()).ifPresent(context.findings()::add);
        Estimate estimate = context.clock().time(Stage.OPTIMISE, () -> method.estimate(data, context));
        reduced.fit().explain(context.tables(), context.backend());
        PooledAdvice.tooFewSamples(estimate, data.samples(), context.settings()).ifPresent(context.findings()::add);
        return estimate;
    }

    /** Finishes a fit that has no recordings to test its components on. */
    private static SharedModel unchecked(
            ReducedData data, Start start, FitContext context, Supplier<List<Executors.Machine>> machines) {
        Estimate found = estimate(data, context);
        Estimate estimate = start.order(found, data.moments(), context)
                .orElseGet(() -> ComponentOrder.of(found, context.views(), a -> false))
                .apply(found);
        ModelBuilder builder = builder(data, context);
        note(machines.get(), context);
        return new FittedModel(
                builder.model(estimate, Trust.assess(estimate, data, Optional.empty(), context)),
                context.workers().resources());
    }

    /** Sums and tables are taken as they are. Recordings that their model is given later are still searched for breaks. */
    private static Settings uncleaned(Settings settings) {
        return Cleaning.NONE.writtenTo(Survey.stated(settings));
    }

    private static Plan planOfSums(Reduced reduced, Settings settings) {
        List<ViewInfo> infos = reduced.views().stream().map(ViewReduction::info).toList();
        return Plan.of(
                infos, settings, Plan.Placement.SUMS, Methods.of(settings).secondOrder());
    }

    private static Settings withoutRecordings(Settings given, Set<Option.Need> lacking) {
        Settings settings = Methods.resolved(given);
        // A PCA needs only the covariance.
        List<Option<?>> refused =
                (settings.reduction() == Reduction.PCA ? settings.without(Settings.REDUCE) : settings).needing(lacking);
        if (!refused.isEmpty()) {
            Option<?> option = Methods.of(settings).reduction().isPresent() ? Settings.METHOD : refused.get(0);
            throw new InvalidInputException(settings.mention(option)
                    + " needs all the samples of each recording in the order of time, which neither a"
                    + " covariance nor a DataFrame has. "
                    + (option.equals(Settings.METHOD)
                            ? "Use option 'method=j'"
                            : settings.isAuto(option) ? "Give a number" : "Leave it out")
                    + ", or fit the recordings themselves, on one machine or with spark-submit.");
        }
        return settings;
    }

    /** Refuses a checkpoint that cannot be written before the work that it is to protect, and starts the clock. */
    private static Stopwatch begin(Start start) {
        Path checkpoint = start.checkpoint();
        if (checkpoint != null) {
            Checkpoint.requirePlace(checkpoint);
        }
        return new Stopwatch();
    }

    /** Enters each other machine's back end in the diagnostics, with why any of its fast paths is off. */
    private static void note(List<Executors.Machine> machines, FitContext context) {
        for (Executors.Machine machine : machines) {
            context.backend().put(machine.name(), machine.backend());
            machine.notes()
                    .forEach(note -> context.findings()
                            .add(Finding.of(Finding.Code.SLOW_BACKEND, "On " + machine.name() + ": " + note)));
        }
    }
}
