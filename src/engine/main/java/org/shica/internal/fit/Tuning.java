package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Reduction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Stopwatch.Stage;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.ComponentCount;
import org.shica.internal.assessment.ShrinkageChoice;
import org.shica.internal.assessment.ShrunkMaps;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.SampleData;

/** Settles the options that are "auto", and keeps the evidence for what it chose. */
final class Tuning {
    private final Executors views;
    private final Workers workers;
    private final Stopwatch clock;
    private final List<Consumer<FitContext>> explanations = new ArrayList<>();

    Tuning(Executors views, Workers workers, Stopwatch clock) {
        this.views = views;
        this.workers = workers;
        this.clock = clock;
    }

    /** SRM would choose the axes that agree by chance, and has no folds, so for it principal axes are counted. */
    Settings withComponents(Settings settings) {
        if (!settings.isAuto(Settings.COMPONENTS)) {
            return settings;
        }
        Settings widest = settings.without(Settings.COMPONENTS);
        Reduced reduced = Fit.reduce(
                views,
                Fit.plan(
                        views,
                        settings.reduction() == Reduction.SRM ? widest.with(Settings.REDUCE, Reduction.PCA) : widest),
                workers,
                clock);
        ComponentCount count =
                clock.time(Stage.EIGEN, () -> ComponentCount.of(reduced, views, settings.get(Settings.SEED), workers));
        explanations.add(context -> explain(count, context));
        return settings.with(Settings.COMPONENTS, count.count());
    }

    Settings withShrinkage(Settings settings, Reduced reduced) {
        if (!settings.isAuto(Settings.SHRINKAGE)) {
            return settings;
        }
        // A view whose only signal lies in the held-out block sits that fold out.
        // The views are clean already, so a fold's model must not clean them again.
        Settings inFolds = Cleaning.NONE
                .writtenTo(settings)
                .with(Settings.COMPONENTS, reduced.components())
                .without(Settings.SHRINKAGE)
                .without(Settings.RESTARTS)
                .with(Settings.SKIP_BAD_VIEWS, true);
        ShrinkageChoice choice = clock.time(
                Stage.OPTIMISE, () -> ShrinkageChoice.of(views, training -> fitFold(training, inFolds), workers));
        explanations.add(context -> {
            context.tables().put(Evidence.SHRINKAGE_SCORES, choice.table());
            context.findings().add(Finding.of(Finding.Code.CHOSEN_SETTING, choice.describe()));
        });
        return settings.with(Settings.SHRINKAGE, choice.strength());
    }

    /** Leaves tables and findings in the context of the finished fit. */
    void explain(FitContext context) {
        explanations.forEach(explanation -> explanation.accept(context));
    }

    private static void explain(ComponentCount count, FitContext context) {
        context.tables().put(Evidence.COMPONENT_TEST, count.table());
        context.findings().add(Finding.of(Finding.Code.CHOSEN_SETTING, count.describe()));
        Matrix fitted = context.tables().get(Evidence.EIGENVALUES);
        if (context.settings().reduction() == Reduction.PCA
                && fitted != null
                && count.isLostIn(fitted.data(), context.views().size())) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.LOST_IN_REDUCTION,
                            "Signals that are not shared fill the subjects' " + count.count()
                                    + " leading principal axes, so this fit misses some of what is shared."
                                    + " Use option 'method=pooled', or option 'reduce=srm'."));
        }
    }

    private ShrinkageChoice.Fold fitFold(Executors training, Settings settings) {
        Plan plan = Fit.plan(training, settings);
        Reduced reduced = Fit.reduce(training, plan, workers, clock);
        try (SampleData data = SampleData.of(reduced, training, plan.passes(), workers, clock)) {
            FitContext context = new FitContext(settings, plan, reduced, workers, clock, null);
            Estimate estimate = Methods.of(settings).estimate(data, context);
            return new ShrinkageChoice.Fold(
                    Fit.builder(data, context).model(estimate, List.of()),
                    new ShrunkMaps(reduced.views(), estimate, data));
        }
    }
}
