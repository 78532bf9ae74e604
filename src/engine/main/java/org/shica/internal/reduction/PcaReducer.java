package org.shica.internal.reduction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.BlockDiagonal;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.plan.Settings;

/** Takes each view's own leading principal axes. That needs only its covariance, which may be summed anywhere. */
public record PcaReducer() implements Reducer {
    /** Up to this many channels in all, their joint covariance costs little more than reading them. */
    private static final int FEW_CHANNELS = 64;

    /** The most channels whose joint covariance is worth summing to save a second-order method a copy of the samples. */
    private static final int MAX_JOINT_CHANNELS = 1500;

    /** Reduces from the covariance of all channels alone. */
    public static Reduced reduce(CovarianceSums sums, List<ViewInfo> infos, Settings settings) {
        return leading(estimator(settings).of(sums, infos).spectra(), sums, settings);
    }

    /** Reduces views whose spectra were taken one by one. */
    public static Reduced reduce(List<Spectrum> spectra, Settings settings) {
        return leading(spectra, null, settings);
    }

    /** Reads one view for {@link #reduce(List, Settings)}, which may run on another machine. */
    public static Spectrum spectrum(ViewSource view, int inputIndex, Settings settings, Workers workers) {
        return estimator(settings).one(inputIndex, view, workers);
    }

    /** Does the same from the sums of that view alone. */
    public static Spectrum spectrum(CovarianceSums sums, ViewInfo info, int inputIndex, Settings settings) {
        return estimator(settings).ofComplete(inputIndex, info, sums.mean(0), sums.covariance());
    }

    @Override
    public String title() {
        return "principal component analysis";
    }

    @Override
    public Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers) {
        SpectrumEstimator estimator = estimator(settings);
        Optional<SpectrumEstimator.Joint> joint = suitsOnePass(views, estimator, secondOrder, workers)
                ? estimator.together(views, workers)
                : Optional.empty();
        return joint.isPresent()
                ? leading(joint.get().spectra(), joint.get().sums(), settings)
                : reduce(estimator.each(views, workers), settings);
    }

    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        UsableViews<Spectrum> usable = UsableViews.alone(spectrum(view, 0, settings, workers), sources.rows());
        return new Reduced(List.of(usable.spectra().get(0).leading(sources.rows())), 1, null, usable.findings());
    }

    private static SpectrumEstimator estimator(Settings settings) {
        return SpectrumEstimator.forFit(settings, WideSpectrum.Keep.AXES);
    }

    private static Reduced leading(List<Spectrum> spectra, @Nullable CovarianceSums sums, Settings settings) {
        UsableViews<Spectrum> usable = UsableViews.of(spectra, settings);
        List<ViewReduction> reductions = new ArrayList<>();
        for (Spectrum spectrum : usable.spectra()) {
            reductions.add(spectrum.leading(usable.components()));
        }
        Matrix covariance = null;
        if (sums != null) {
            Matrix[] projections = new Matrix[reductions.size()];
            int[] kept = new int[projections.length];
            for (int i = 0; i < kept.length; i++) {
                projections[i] = reductions.get(i).projection();
                kept[i] = reductions.get(i).inputIndex();
            }
            covariance = new BlockDiagonal(projections).congruent(sums.covarianceOf(kept));
        }
        return new Reduced(reductions, spectra.size(), covariance, usable.findings());
    }

    private static boolean suitsOnePass(
            List<ViewSource> views, SpectrumEstimator estimator, boolean secondOrder, Workers workers) {
        long channels = 0;
        long reduced = 0;
        long held = 0;
        for (ViewSource view : views) {
            ViewInfo info = view.info();
            if (info.runs().size() > 1 || info.channels() > info.samples()) {
                return false;
            }
            channels += info.channels();
            reduced += Math.min(info.channels(), estimator.wanted());
            held += view.bytesWhileOpen();
        }
        if (!Memory.holds(4 * held, workers.resources())) {
            return false;
        }
        boolean affordable = views.size() < MANY_VIEWS || (secondOrder && channels <= MAX_JOINT_CHANNELS);
        if (channels <= FEW_CHANNELS || (affordable && 4 * channels <= 5 * reduced)) {
            return true;
        }
        long bytes = 8 * reduced * views.get(0).info().samples();
        return secondOrder && channels <= MAX_JOINT_CHANNELS && !Memory.holds(bytes, workers.resources());
    }
}
