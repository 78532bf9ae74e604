package org.shica.internal.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shica.Density;
import org.shica.InvalidInputException;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Solver;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.ViewSummary;
import org.shica.internal.data.AlignmentCheck;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.method.Estimate;
import org.shica.internal.method.FitContext;
import org.shica.internal.method.Method;
import org.shica.internal.method.Methods;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.moments.CovarianceSums;
import org.shica.internal.moments.DenseMoments;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Stopwatch.Stage;
import org.shica.internal.runtime.Workers;
import org.shica.internal.settings.Settings;
import org.shica.internal.trust.Trust;
import org.shica.internal.whitened.CovarianceOnly;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;

/** The steps of a fit. */
public final class Fit {
    private static final List<String> WITH_NOISE_MODEL = List.of("ml", "j", "j-published");

    private Fit() {}

    /** Returns the settings, and refuses a method that does not exist. */
    public static Settings checked(Settings settings) {
        Methods.named(settings.method());
        return settings;
    }

    /** Returns the settings as their method will use them, and refuses options that it would have to ignore. */
    public static Settings resolved(Settings given) {
        Method method = Methods.named(given.method());
        Settings settings = method.adjust(given);
        if (!method.name().equals("ml")) {
            refuseIf(settings.density() != Density.PAPER, "--density", method);
            refuseIf(settings.restarts() > 0, "--restarts", method);
            refuseIf(settings.solver() != Solver.LBFGS, "--solver", method);
        }
        boolean shrinks = settings.autoShrinkage() || settings.shrinkage() > 0;
        refuseIf(shrinks && !WITH_NOISE_MODEL.contains(method.name()), "--shrinkage", method);
        refuseIf(settings.allowMissing() && !method.handlesGaps(), "--allow-missing", method);
        return settings;
    }

    /** Refuses the options that need all the samples on this machine. */
    public static void refuseLocalOptions(Settings settings) {
        refuseWithoutSamples(settings.autoComponents(), "--components auto", "Give the count as a number");
        refuseWithoutSamples(settings.autoShrinkage(), "--shrinkage auto", "Give the strength as a number");
        refuseWithoutSamples(settings.bootstrap() > 0, "--bootstrap", "Leave it out");
    }

    public static ViewSummary inspect(ViewSource view, Resources resources) {
        return Reducer.inspect(view, new Workers(resources));
    }

    /** Fits views on this machine. */
    public static SharedModel of(
            List<ViewSource> views, Settings given, Resources resources, @Nullable Path checkpoint) {
        Stopwatch clock = new Stopwatch();
        Workers workers = new Workers(resources);
        Settings settings = resolved(given);
        AlignmentCheck.require(views);
        boolean secondOrder = Methods.named(settings.method()).secondOrder();
        Choices counted = Choices.none(settings).withComponents(views, workers, clock);
        Reduced reduced =
                clock.time(Stage.COVARIANCE, () -> Reducer.reduce(views, counted.settings(), secondOrder, workers));
        Choices choices = counted.withShrinkage(views, reduced, workers, clock);
        try (LocalData data = LocalData.of(reduced, views, workers, clock)) {
            return finish(
                    reduced,
                    data,
                    choices,
                    new FitContext(choices.settings(), reduced.views(), workers, clock, checkpoint));
        }
    }

    /** Fits the covariance of all views' channels. */
    public static SharedModel of(CovarianceSums sums, Settings given, Resources resources) {
        Stopwatch clock = new Stopwatch();
        Settings settings = resolved(given);
        refuseLocalOptions(settings);
        List<ViewInfo> infos = new ArrayList<>();
        for (int i = 0; i < sums.views(); i++) {
            infos.add(ViewInfo.of("view " + i, sums.mean(i).length, sums.samples()));
        }
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> Reducer.reduce(sums, infos, settings));
        Matrix covariance = Objects.requireNonNull(reduced.covariance());
        ReducedData data = new CovarianceOnly(new DenseMoments(covariance, reduced.components()), sums.samples());
        return of(reduced, data, new FitContext(settings, reduced.views(), new Workers(resources), clock, null));
    }

    /** Fits views that are already reduced, wherever their samples are. */
    public static SharedModel of(Reduced reduced, ReducedData data, FitContext context) {
        refuseLocalOptions(data.local().isPresent() ? context.settings().with("bootstrap", "0") : context.settings());
        return finish(reduced, data, Choices.none(context.settings()), context);
    }

    private static SharedModel finish(Reduced reduced, ReducedData data, Choices choices, FitContext context) {
        context.warnings().addAll(reduced.warnings());
        Duplicates.refuse(reduced, data);
        Method method = Methods.named(context.settings().method());
        Estimate estimate = context.clock().time(Stage.OPTIMISE, () -> method.estimate(data, context));
        Estimate ordered = ComponentOrder.apply(estimate, reduced.views());
        ModelBuilder assembly = new ModelBuilder(reduced, data, context, data.passes());
        choices.explain(context);
        Trust.assess(ordered, data, context);
        ModelState model = assembly.model(ordered);
        Resources resources = context.workers().resources();
        return new FittedModel(
                model,
                resources,
                WhitenedModel.trainingSources(model, reduced, resources).orElse(null));
    }

    private static void refuseWithoutSamples(boolean given, String option, String remedy) {
        if (given) {
            throw new InvalidInputException(option + " needs all the samples on one machine, so it works neither from a"
                    + " covariance nor on a cluster. " + remedy + ", or fit the views on one machine.");
        }
    }

    private static void refuseIf(boolean given, String option, Method method) {
        if (given) {
            throw new InvalidInputException(option + " does not apply to --method " + method.name() + ". Leave it out,"
                    + " or use --method ml.");
        }
    }
}
