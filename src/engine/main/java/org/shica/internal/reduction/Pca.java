package org.shica.internal.reduction;

import java.util.List;
import java.util.Optional;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.StoredPrecision;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Settings;

/**
 * Reads one view for its principal axes, by the route that was planned.
 *
 * @param keep what is kept of a view that goes by its samples
 */
record Pca(PcaPlan plan, Settings settings, SampleSpectrum.Keep keep) implements Executors.Task<Spectrum> {
    static final String STAGE = "Reading the recordings";

    /** Takes the sums of a view of one run, without gaps. */
    static ChannelSpectrum ofSums(ViewInfo info, CovarianceSums sums, int view, int wanted, Settings settings) {
        Matrix covariance = sums.covariance(view);
        ChannelStatistics statistics = ChannelStatistics.ofComplete(
                sums.mean(view), covariance.diagonal(), sums.squaredPeaks(view), info.samples());
        return new ChannelSpectrum(
                ChannelScaling.of(info, statistics, settings.get(Settings.STANDARDIZE)), covariance, wanted);
    }

    @Override
    public Spectrum run(ViewSource view, Workers workers) {
        try (ViewReader reader = view.open()) {
            ViewInfo info = StoredPrecision.detected(view.info(), reader);
            return by(plan, info, reader, workers)
                    .or(() -> by(PcaPlan.exact(info, plan.wanted()), info, reader, workers))
                    .orElseThrow();
        }
    }

    /** Returns nothing if single precision does not resolve the axes. */
    private Optional<Spectrum> by(PcaPlan route, ViewInfo info, ViewReader reader, Workers workers) {
        return route.route() == PcaPlan.Route.CHANNELS
                ? Optional.of(onChannels(info, reader, workers))
                : SamplePca.of(new WideView(info, reader, settings, workers), route, keep, workers);
    }

    private Spectrum onChannels(ViewInfo info, ViewReader reader, Workers workers) {
        int[] channels = {info.channels()};
        if (info.centredRuns().size() == 1 && info.timeline().missing().isEmpty()) {
            CovarianceSums sums = CovarianceSums.of(
                    new Stack(List.of(reader), channels), new Span(0, info.samples()), false, workers, "");
            if (sums.isFinite()) {
                return ofSums(info, sums, 0, plan.wanted(), settings);
            }
        }
        ChannelStatistics statistics = Screening.of(info, reader, settings.get(Settings.ALLOW_MISSING), workers);
        Samples centred = new Stack(List.of(statistics.centring().apply(reader)), channels);
        Matrix sum = new LocalRows(centred, info.channels(), info.samples(), "").gram(workers);
        return new ChannelSpectrum(
                ChannelScaling.of(info, statistics, settings.get(Settings.STANDARDIZE)),
                sum.scaled(1.0 / Math.max(1, statistics.observed())),
                plan.wanted());
    }
}
