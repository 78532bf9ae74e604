package org.shica.internal.reduction;

import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;

/** The rank of views. */
public final class Rank {
    private Rank() {}

    /** Returns the smallest rank among the views that have a signal, or so much if none has less. */
    public static int atMost(int wanted, Executors views, Settings settings) {
        return views
                .<Integer>each(
                        "",
                        i -> (view, workers) -> new Pca(
                                        PcaPlan.of(view.info(), wanted, settings),
                                        settings,
                                        SampleSpectrum.Keep.NOTHING)
                                .run(view, workers)
                                .rank())
                .stream()
                .filter(rank -> rank > 0)
                .reduce(wanted, Math::min);
    }
}
