package org.shica.internal.reduction;

import java.util.List;
import org.shica.Finding;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;

/** Takes the shared response model's orthonormal bases. */
public record SrmReducer() implements Reducer {
    @Override
    public String title() {
        return "the shared response model (Chen et al., 2015)";
    }

    @Override
    public Reduced reduce(Executors views, Plan plan, Workers workers) {
        Settings settings = plan.settings();
        UsableViews<Spectrum> usable = UsableViews.of(
                views.each(Pca.STAGE, i -> new Pca(plan.pca().get(i), settings, SampleSpectrum.Keep.GRAM)), settings);
        List<Spectrum> spectra = usable.views();
        Executors used = views.only(usable.inputs());
        try (Owner owner = new Owner()) {
            ResponseSpace space = spectra.stream().allMatch(ChannelSpectrum.class::isInstance)
                    ? new ChannelSpace(
                            spectra.stream().map(ChannelSpectrum.class::cast).toList(),
                            used,
                            usable.components(),
                            plan.srm(),
                            workers,
                            owner)
                    : new SampleSpace(spectra, used, workers);
            int rank = spectra.stream().mapToInt(Spectrum::rank).min().orElseThrow();
            List<ViewReduction> principal = settings.get(Settings.CHECK_COMPONENTS)
                    ? usable.placed(
                            spectra.stream().map(view -> view.leading(rank)).toList())
                    : List.of();
            return usable.reduced(
                    Srm.reduce(space, spectra, usable.components(), settings.get(Settings.SEED), workers),
                    null,
                    new PrincipalFit(principal));
        }
    }

    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        Spectrum spectrum =
                new Pca(PcaPlan.forSrm(view.info(), settings), settings, SampleSpectrum.Keep.GRAM).run(view, workers);
        List<Finding> findings = UsableViews.alone(spectrum, sources.rows());
        return Reduced.alone(spectrum.alignedWith(sources.transposed(), view, workers), findings);
    }
}
