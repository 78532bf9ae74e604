package org.shica.internal.reduction;

import java.util.List;
import org.shica.ViewSource;
import org.shica.ViewSummary;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;

/** What a fit would find in one view. */
public record Inspection(int rank, List<Integer> flatChannels, List<Integer> emptyChannels, long missingSamples)
        implements ViewSummary {
    public static ViewSummary of(ViewSource view, Workers workers) {
        Settings lenient = Settings.DEFAULTS.with(Settings.ALLOW_MISSING, true);
        Spectrum spectrum = new Pca(PcaPlan.exact(view.info(), Integer.MAX_VALUE), lenient, SampleSpectrum.Keep.NOTHING)
                .run(view, workers);
        ChannelStatistics statistics = spectrum.scaling().statistics();
        return new Inspection(
                spectrum.rank(),
                statistics.flat().stream().boxed().toList(),
                statistics.empty().stream().boxed().toList(),
                view.info().samples() - statistics.observed());
    }
}
