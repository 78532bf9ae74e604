package org.shica.internal.reduce;

import java.util.List;
import org.shica.ViewSource;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.runtime.Workers;
import org.shica.internal.settings.Settings;

/** Takes the shared response model's orthonormal bases. */
public record SrmReducer() implements Reducer {
    @Override
    public String title() {
        return "the shared response model (Chen et al., 2015)";
    }

    @Override
    public Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers) {
        UsableViews<Spectrum> usable = UsableViews.of(estimator(settings).each(views, workers), settings);
        List<ViewReduction> reductions = Srm.reduce(
                usable.spectra(),
                views,
                usable.components(),
                settings.get(Settings.SEED),
                settings.get(Settings.PRECISION),
                workers);
        return new Reduced(reductions, views.size(), null, usable.findings());
    }

    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        UsableViews<Spectrum> usable = UsableViews.alone(estimator(settings).one(0, view, workers), sources.rows());
        return new Reduced(
                List.of(Srm.align(usable.spectra().get(0), view, sources, workers)), 1, null, usable.findings());
    }

    private static SpectrumEstimator estimator(Settings settings) {
        return SpectrumEstimator.forFit(settings, WideSpectrum.Keep.GRAM);
    }
}
