package org.shica.internal.reduction;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.shica.Precision;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.StoredPrecision;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.Gram;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.plan.Settings;

/**
 * Reads views for their spectra.
 *
 * @param wanted how many directions to look for
 */
record SpectrumEstimator(Settings settings, int wanted, WideSpectrum.Keep keep) implements Serializable {
    private static final String STAGE = "Reading the recordings";

    /** From this many channels on, a view's own Gram matrix is worth all threads, and its workspace is large. */
    private static final int MANY_CHANNELS = 512;

    /** The spectra of all views, with the covariance of all their channels. */
    record Joint(List<Spectrum> spectra, CovarianceSums sums) {}

    static SpectrumEstimator forFit(Settings settings, WideSpectrum.Keep keep) {
        int wanted = settings.find(Settings.COMPONENTS).orElse(Settings.DEFAULT_COMPONENT_LIMIT);
        return new SpectrumEstimator(settings, wanted, keep);
    }

    /** Reads the views one by one. Those that take memory while open are never open together. */
    List<Spectrum> each(List<ViewSource> views, Workers workers) {
        Optional<RemoteViews> remote = RemoteViews.of(views);
        if (remote.isPresent()) {
            return remote.get().each(i -> (view, team) -> ranked(one(i, view, team)));
        }
        boolean light =
                views.size() >= workers.threads() || suitsOneRead(views.get(0).info());
        double flops = 0;
        for (ViewSource view : views) {
            int channels = view.info().channels();
            light &= view.bytesWhileOpen() == 0 && channels < MANY_CHANNELS;
            flops += (double) channels * channels * (view.info().samples() + 20.0 * channels);
        }
        Spectrum[] spectra = new Spectrum[views.size()];
        if (light) {
            Workers serial = workers.serial();
            workers.forWork(flops)
                    .forEach(STAGE, spectra.length, (i, slot) -> spectra[i] = one(i, views.get(i), serial));
        } else {
            for (int i = 0; i < spectra.length; i++) {
                workers.report(STAGE, i, spectra.length);
                spectra[i] = one(i, views.get(i), workers);
            }
            workers.report(STAGE, spectra.length, spectra.length);
        }
        return List.of(spectra);
    }

    /** The rank needs the eigenvectors, which are better found on an executor than on the driver. */
    private static Spectrum ranked(Spectrum view) {
        view.rank();
        return view;
    }

    /** Reads all views in one pass. Returns nothing if a value is not finite, which needs a closer look. */
    Optional<Joint> together(List<ViewSource> views, Workers workers) {
        if (RemoteViews.of(views).isPresent()
                || views.stream()
                        .anyMatch(view -> !view.info().timeline().missing().isEmpty())) {
            return Optional.empty();
        }
        try (Owner owner = new Owner()) {
            List<ViewReader> readers = new ArrayList<>();
            List<ViewInfo> infos = new ArrayList<>();
            int[] channels = new int[views.size()];
            for (int i = 0; i < channels.length; i++) {
                readers.add(owner.own(views.get(i).open()));
                infos.add(StoredPrecision.detected(views.get(i).info(), readers.get(i)));
                channels[i] = infos.get(i).channels();
            }
            CovarianceSums sums = CovarianceSums.of(
                    new Stack(readers, channels), channels, infos.get(0).samples(), workers, STAGE);
            return sums.isFinite() ? Optional.of(of(sums, infos)) : Optional.empty();
        }
    }

    Joint of(CovarianceSums sums, List<ViewInfo> infos) {
        List<Spectrum> spectra = new ArrayList<>();
        for (int i = 0; i < sums.views(); i++) {
            spectra.add(ofComplete(i, infos.get(i), sums.mean(i), sums.covariance(i)));
        }
        return new Joint(spectra, sums);
    }

    Spectrum one(int index, ViewSource view, Workers workers) {
        try (ViewReader reader = view.open()) {
            ViewInfo info = StoredPrecision.detected(view.info(), reader);
            int[] channels = {info.channels()};
            if (info.channels() > info.samples()) {
                return wide(index, info, reader, workers);
            }
            Optional<FoldedView.Sums> kept = FoldedView.sumsOf(view, workers);
            if (kept.isPresent()) {
                return new LongSpectrum(
                        scaling(index, info, kept.get().statistics()),
                        kept.get().covariance(),
                        wanted);
            }
            Optional<Spectrum> quick = suitsOneRead(info)
                    ? ParcelSpectrum.of(byChannel(index, info, reader, workers), wanted)
                    : Optional.empty();
            if (quick.isPresent()) {
                return quick.get();
            }
            if (info.runs().size() == 1 && info.timeline().missing().isEmpty()) {
                CovarianceSums sums =
                        CovarianceSums.of(new Stack(List.of(reader), channels), channels, info.samples(), workers, "");
                if (sums.isFinite()) {
                    return ofComplete(index, info, sums.mean(0), sums.covariance());
                }
            }
            ChannelStatistics statistics = Screening.of(info, reader, settings.get(Settings.ALLOW_MISSING), workers);
            ViewReader centred = statistics.centring().apply(reader);
            ChannelScaling scaling = scaling(index, info, statistics);
            Samples rows = new Stack(List.of(centred), channels);
            double factor = 1.0 / Math.max(1, statistics.observed());
            Matrix covariance = Gram.ofRows(info.channels(), info.samples()).sum(() -> rows, factor, workers, "")[0];
            return new LongSpectrum(scaling, covariance, wanted);
        }
    }

    Spectrum ofComplete(int index, ViewInfo info, double[] mean, Matrix covariance) {
        ChannelStatistics statistics = ChannelStatistics.ofComplete(mean, covariance.diagonal(), info.samples());
        return new LongSpectrum(scaling(index, info, statistics), covariance, wanted);
    }

    private Spectrum wide(int index, ViewInfo info, ViewReader reader, Workers workers) {
        WideView view = byChannel(index, info, reader, workers);
        Optional<Spectrum> quick = allowsSingle() && LargeSpectrum.pays(info, wanted)
                ? LargeSpectrum.of(view, wanted, keep, workers)
                : Optional.empty();
        return quick.orElseGet(() -> {
            Matrix gram = view.gram();
            return WideSpectrum.of(view.scaling(), gram, reader, wanted, keep, workers);
        });
    }

    private boolean suitsOneRead(ViewInfo info) {
        return keep == WideSpectrum.Keep.AXES && allowsSingle() && ParcelSpectrum.pays(info, wanted);
    }

    private boolean allowsSingle() {
        return settings.get(Settings.PRECISION) != Precision.DOUBLE;
    }

    private WideView byChannel(int index, ViewInfo info, ViewReader reader, Workers workers) {
        return new WideView(
                index, info, reader, settings.get(Settings.STANDARDIZE), settings.get(Settings.ALLOW_MISSING), workers);
    }

    private ChannelScaling scaling(int index, ViewInfo info, ChannelStatistics statistics) {
        return ChannelScaling.of(index, info, statistics, settings.get(Settings.STANDARDIZE));
    }
}
