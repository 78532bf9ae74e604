package org.shica.perf.workload;

import java.nio.file.Path;
import java.util.List;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.formats.Layout;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.methods.Reducers;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.SampleData;

/** All that a fit does before its solver starts. */
public final class ReducedStudy {
    private ReducedStudy() {}

    /** Opens the files, finds each view's axes, and stores its whitened rows. */
    public static Reduced of(Path folder, Reduction reduction, int components, int threads) {
        Settings settings =
                Settings.DEFAULTS.with(Settings.COMPONENTS, components).with(Settings.REDUCE, reduction);
        Workers workers = new Workers(Resources.defaults().threads(threads));
        try (Study study = Study.open(
                List.of(folder), ReadOptions.defaults().with(ReadOptions.LAYOUT, Layout.CHANNELS_BY_SAMPLES))) {
            Executors views = new LocalExecutors(study.sources(), workers);
            Plan plan = Plan.of(views.infos(), settings, views.placement(), false);
            Reduced reduced = Reducers.of(settings).reduce(views, plan, workers);
            try (SampleData data = SampleData.of(reduced, views, plan.passes(), workers, new Stopwatch())) {
                // The rows are stored on their first use.
                data.whitened(new int[] {0}, Stretches.of(0, 1));
            }
            return reduced;
        }
    }
}
