package org.shica.internal.reduction;

import java.util.List;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.plan.Settings;

/** Takes the shared response model's orthonormal bases. */
public record SrmReducer() implements Reducer {
    @Override
    public String title() {
        return "the shared response model (Chen et al., 2015)";
    }

    @Override
    public Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers) {
        Settings wider = settings.with(
                Settings.COMPONENTS,
                Math.max(
                        Settings.DEFAULT_COMPONENT_LIMIT,
                        settings.find(Settings.COMPONENTS).orElse(0)));
        UsableViews<Spectrum> usable = UsableViews.of(estimator(wider).each(views, workers), settings);
        List<ViewReduction> reductions = Srm.reduce(
                usable.spectra(),
                views,
                usable.components(),
                settings.get(Settings.SEED),
                settings.get(Settings.PRECISION),
                workers);
        int rank = usable.spectra().stream().mapToInt(Spectrum::rank).min().orElseThrow();
        Reduced principal = settings.get(Settings.CHECK_COMPONENTS)
                ? new Reduced(
                        usable.spectra().stream()
                                .map(view -> view.leading(rank))
                                .toList(),
                        views.size(),
                        null,
                        List.of())
                : null;
        return new Reduced(reductions, views.size(), null, usable.findings(), null, principal);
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
