package org.shica.internal.fit;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.ComponentQuality;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Stopwatch.Stage;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.ComponentCount;
import org.shica.internal.assessment.ShrinkageChoice;
import org.shica.internal.assessment.ShrunkMaps;
import org.shica.internal.data.Folds;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Rank;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.SampleData;

/** Settles the options that are "auto", and keeps the evidence for what it chose. */
final class Tuning {
    private final Executors views;
    private final Workers workers;
    private final Stopwatch clock;
    private @Nullable ComponentCount count;
    private @Nullable ShrinkageChoice shrinkage;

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
        Settings counting = (settings.reduction() == Reduction.SRM
                        ? settings.with(Settings.METHOD, "mcca").with(Settings.REDUCE, Reduction.PCA)
                        : settings)
                .without(Settings.COMPONENTS);
        while (true) {
            Reduced reduced = Fit.reduce(views, Fit.plan(views, counting), workers, clock);
            ComponentCount found = clock.time(
                    Stage.EIGEN, () -> ComponentCount.of(reduced, views, settings.get(Settings.SEED), workers));
            int tried = reduced.components();
            // If all that were tried are shared, there may be more.
            int more = found.count() < Math.max(tried, Settings.DEFAULT_COMPONENT_LIMIT)
                    ? 0
                    : Rank.atMost((int) Math.min(2L * tried, reduced.samples() / Folds.COUNT), views, settings);
            if (more <= tried) {
                count = found;
                return settings.with(Settings.COMPONENTS, found.count());
            }
            counting = counting.with(Settings.COMPONENTS, more);
        }
    }

    /** Returns the settings with fewer components, if they were counted and the fit yet has some at the level of chance. */
    Optional<Settings> withoutChance(Settings settings, Diagnostics fit) {
        int kept = (int) fit.componentQuality().stream()
                .filter(component -> component.verdict() != ComponentQuality.Verdict.CHANCE)
                .count();
        if (count == null || kept == fit.componentQuality().size()) {
            return Optional.empty();
        }
        if (kept == 0) {
            throw new InvalidInputException(
                    Methods.of(settings).counts()
                            ? "Option 'components=auto' found that nothing is shared clearly: a first count of "
                                    + count.count()
                                    + " did not hold in the fit. Give option 'components' a number to see it."
                            : "Option 'components=auto' counted " + count.count()
                                    + " shared, but a fit of so few components loses them. Use option 'method=auto'.");
        }
        return Optional.of(settings.with(Settings.COMPONENTS, kept));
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
        shrinkage = choice;
        return settings.with(Settings.SHRINKAGE, choice.strength());
    }

    /** Leaves tables and findings in the context of the finished fit. */
    void explain(FitContext context) {
        if (count != null) {
            explain(count, context);
        }
        if (shrinkage != null) {
            context.tables().put(Evidence.SHRINKAGE_SCORES, shrinkage.table());
            context.findings().add(Finding.of(Finding.Code.CHOSEN_SETTING, shrinkage.describe()));
        }
    }

    private static void explain(ComponentCount count, FitContext context) {
        context.tables().put(Evidence.COMPONENT_TEST, count.table());
        context.findings()
                .add(Finding.of(
                        Finding.Code.CHOSEN_SETTING,
                        "Option 'components=auto' chose " + context.reduced().components()
                                + ": the subjects share that many beyond chance."));
        Matrix fitted = context.tables().get(Evidence.EIGENVALUES);
        if (context.settings().reduction() == Reduction.PCA
                && fitted != null
                && count.isLostIn(fitted.data(), context.views().size())) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.LOST_IN_REDUCTION,
                            "Signals that are not shared fill the subjects' " + count.count()
                                    + " leading principal axes, so this fit misses some of what is shared."
                                    + " Use option 'method=auto'."));
        }
    }

    private ShrinkageChoice.Fold fitFold(Executors training, Settings settings) {
        Plan plan = Fit.plan(training, settings);
        Reduced reduced = Fit.reduce(training, plan, workers, clock);
        try (SampleData data = SampleData.of(reduced, training, plan.passes(), workers, clock)) {
            FitContext context = new FitContext(settings, plan, reduced, workers, clock, null, Optional.empty());
            Estimate estimate = Methods.of(settings).estimate(data, context);
            return new ShrinkageChoice.Fold(
                    Fit.builder(data, context).model(estimate, List.of()),
                    new ShrunkMaps(reduced.views(), estimate, data));
        }
    }
}
