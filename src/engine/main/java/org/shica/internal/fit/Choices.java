package org.shica.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Reduction;
import org.shica.ViewSource;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.method.Estimate;
import org.shica.internal.method.FitContext;
import org.shica.internal.method.Method;
import org.shica.internal.method.Methods;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.Reducer;
import org.shica.internal.runtime.Stopwatch;
import org.shica.internal.runtime.Stopwatch.Stage;
import org.shica.internal.runtime.Workers;
import org.shica.internal.selection.ComponentCount;
import org.shica.internal.selection.FoldFit;
import org.shica.internal.selection.ShrinkageChoice;
import org.shica.internal.selection.ShrunkMaps;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.LocalData;

/** The settings with each "auto" that has been settled replaced by its number, and the evidence for those numbers. */
record Choices(
        Settings settings,
        @Nullable ComponentCount count,
        @Nullable ShrinkageChoice shrinkage) {
    static Choices none(Settings settings) {
        return new Choices(settings, null, null);
    }

    /** Counts on principal axes whatever the reduction, since SRM would choose the axes that agree by chance. */
    Choices withComponents(List<ViewSource> views, Workers workers, Stopwatch clock) {
        if (!settings.autoComponents()) {
            return this;
        }
        Settings widest = settings.with("components", "default").with("reduce", "pca");
        Reduced reduced = clock.time(Stage.COVARIANCE, () -> Reducer.reduce(views, widest, false, workers));
        try (LocalData data = LocalData.of(reduced, views, workers, clock)) {
            ComponentCount found = clock.time(Stage.EIGEN, () -> ComponentCount.of(data, settings.seed(), workers));
            return new Choices(settings.with("components", Integer.toString(found.count())), found, shrinkage);
        }
    }

    Choices withShrinkage(List<ViewSource> views, Reduced reduced, Workers workers, Stopwatch clock) {
        if (!settings.autoShrinkage()) {
            return this;
        }
        // A view whose only signal lies in the held-out block sits that fold out.
        Settings inFolds = settings.with("components", Integer.toString(reduced.components()))
                .with("restarts", "0")
                .with("skip-bad-views", "true");
        ShrinkageChoice found = clock.time(
                Stage.OPTIMISE,
                () -> ShrinkageChoice.of(
                        views, reduced.views(), training -> fitFold(training, inFolds, workers, clock), workers));
        return new Choices(settings.with("shrinkage", Double.toString(found.strength())), count, found);
    }

    /** Leaves tables and warnings in the context of the finished fit. */
    void explain(FitContext context) {
        if (count != null) {
            context.tables().put("component_test", count.table());
            Matrix fitted = context.tables().get("eigenvalues");
            boolean lost = settings.reduction() == Reduction.PCA && fitted != null && count.isLostIn(fitted.data());
            context.warnings().add(count.describe());
            if (lost) {
                context.warnings()
                        .add("Signals that are not shared fill the views' " + count.count() + " leading principal axes,"
                                + " so this fit misses some of what is shared. Pass --reduce srm.");
            }
        }
        if (shrinkage != null) {
            context.tables().put("shrinkage_scores", shrinkage.table());
            context.warnings().add(shrinkage.describe());
        }
        if (settings.shrinkage() > 0 && !ShrunkMaps.channelsCorrespond(context.views())) {
            context.warnings()
                    .add("The views' channels differ in number or name, so --shrinkage moved each view's maps toward"
                            + " 0, and not toward the group's.");
        }
    }

    private static FoldFit fitFold(List<ViewSource> training, Settings settings, Workers workers, Stopwatch clock) {
        Method method = Methods.named(settings.method());
        Reduced reduced =
                clock.time(Stage.COVARIANCE, () -> Reducer.reduce(training, settings, method.secondOrder(), workers));
        try (LocalData data = LocalData.of(reduced, training, workers, clock)) {
            Estimate estimate = method.estimate(data, new FitContext(settings, reduced.views(), workers, clock, null));
            return new FoldFit(reduced.views(), estimate, new ShrunkMaps(reduced.views(), estimate, data));
        }
    }
}
