package org.shica.internal.reduce;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.ViewSummary;
import org.shica.internal.clean.ChannelStatistics;
import org.shica.internal.linalg.BlockDiagonal;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.moments.CovarianceSums;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Workers;
import org.shica.internal.settings.Settings;

/** The reduction's entry points. */
public final class Reducer {
    /** Up to this many channels in all, their joint covariance costs little more than reading them. */
    private static final int FEW_CHANNELS = 64;

    /** The most channels whose joint covariance is worth summing to save a second-order method a copy of the samples. */
    private static final int MAX_JOINT_CHANNELS = 1500;

    /** With this many views, solvers do without the joint covariance. */
    public static final int MANY_VIEWS = 64;

    private Reducer() {}

    /**
     * Reduces views of equal length.
     *
     * @param secondOrder whether the method needs nothing but the covariance, so that one pass may serve
     */
    public static Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers) {

        SpectrumEstimator estimator = SpectrumEstimator.forFit(settings);
        Optional<SpectrumEstimator.Joint> joint = suitsOnePass(views, estimator, secondOrder, workers)
                ? estimator.together(views, workers)
                : Optional.empty();
        if (joint.isPresent()) {
            return byPca(joint.get().spectra(), joint.get().sums(), settings);
        }
        List<Spectrum> spectra = estimator.each(views, workers);
        if (settings.reduction() == Reduction.PCA) {
            return byPca(spectra, null, settings);
        }
        UsableViews usable = UsableViews.of(spectra, settings);
        List<ViewReduction> reductions =
                Srm.reduce(usable.spectra(), views, usable.components(), settings.seed(), workers);
        return new Reduced(reductions, views.size(), null, usable.warnings());
    }

    /** Reduces by PCA from the covariance of all channels alone. */
    public static Reduced reduce(CovarianceSums sums, List<ViewInfo> infos, Settings settings) {
        if (settings.reduction() != Reduction.PCA) {
            throw new InvalidInputException("--reduce srm needs the samples, not only their covariance. Use pca.");
        }
        return byPca(SpectrumEstimator.forFit(settings).of(sums, infos).spectra(), sums, settings);
    }

    /**
     * Reduces one view on its own to the number of components in the settings.
     *
     * @param response p × n, the shared response for SRM to align the view with; null for PCA
     * @param warnings takes what the user should know
     */
    public static ViewReduction reduceOne(
            ViewSource view,
            int inputIndex,
            Settings settings,
            @Nullable Matrix response,
            Workers workers,
            List<String> warnings) {
        Spectrum spectrum = SpectrumEstimator.forFit(settings).one(inputIndex, view, workers);
        int components = settings.components().orElseThrow();
        UsableViews.requireRoom(spectrum, components);
        warnings.addAll(UsableViews.droppedChannels(spectrum.scaling()));
        return response == null ? spectrum.leading(components) : Srm.align(spectrum, view, response, workers);
    }

    /** Reads one view for {@link #reduce(List, Settings)}, which may run on another machine. */
    public static Spectrum survey(ViewSource view, int inputIndex, Settings settings, Workers workers) {
        return SpectrumEstimator.forFit(settings).one(inputIndex, view, workers);
    }

    /** Does the same from the sums of that view alone. */
    public static Spectrum survey(CovarianceSums sums, ViewInfo info, int inputIndex, Settings settings) {
        return SpectrumEstimator.forFit(settings).ofComplete(inputIndex, info, sums.mean(0), sums.covariance());
    }

    /** Reduces by PCA views that were surveyed one by one. */
    public static Reduced reduce(List<Spectrum> spectra, Settings settings) {
        return byPca(spectra, null, settings);
    }

    /** Returns whether some samples show that a view once passed through single precision. */
    public static boolean wasSinglePrecision(ViewInfo info, ViewReader reader) {
        return SpectrumEstimator.withDetectedPrecision(info, reader).singlePrecision();
    }

    public static ViewSummary inspect(ViewSource view, Workers workers) {
        Settings lenient = Settings.DEFAULTS.with("allow-missing", "true");
        Spectrum spectrum =
                new SpectrumEstimator(lenient, Integer.MAX_VALUE, WideSpectrum.Keep.NOTHING).one(0, view, workers);
        ChannelStatistics statistics = spectrum.scaling().statistics();
        return new Summary(
                spectrum.rank(),
                statistics.flat().stream().boxed().toList(),
                statistics.empty().stream().boxed().toList(),
                view.info().samples() - statistics.observed());
    }

    private record Summary(int rank, List<Integer> flatChannels, List<Integer> emptyChannels, long missingSamples)
            implements ViewSummary {}

    static InvalidInputException drowned(ViewInfo info, int resolved, int components) {
        return new InvalidInputException(info.name() + " has channels on such different scales that only " + resolved
                + " of " + components + " principal axes stand above rounding. Pass --standardize channel.");
    }

    private static Reduced byPca(List<Spectrum> spectra, @Nullable CovarianceSums sums, Settings settings) {
        UsableViews usable = UsableViews.of(spectra, settings);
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
        return new Reduced(reductions, spectra.size(), covariance, usable.warnings());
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
        if (estimator.settings().reduction() != Reduction.PCA || !Memory.holds(4 * held, workers.resources())) {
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
