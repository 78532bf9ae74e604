package org.shica.internal.reduction;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;

/** Takes each view's own leading principal axes. That needs only its covariance, which may be summed anywhere. */
public record PcaReducer() implements Reducer {
    /** Reduces from sums alone: one of all channels, or one for each view. */
    public static Reduced reduce(List<CovarianceSums> sums, List<ViewInfo> infos, Settings settings) {
        boolean joint = sums.get(0).views() == infos.size();
        List<Spectrum> spectra = IntStream.range(0, infos.size())
                .<Spectrum>mapToObj(i -> Pca.ofSums(
                        infos.get(i), sums.get(joint ? 0 : i), joint ? i : 0, PcaPlan.wanted(settings), settings))
                .toList();
        return leading(spectra, joint ? sums.get(0) : null, settings);
    }

    @Override
    public String title() {
        return "principal component analysis";
    }

    @Override
    public Reduced reduce(Executors views, Plan plan, Workers workers) {
        List<Span> whole = List.of(new Span(0, views.infos().get(0).samples()));
        Optional<JointFolds> joint = plan.oneRead()
                ? JointFolds.of(views.views(), whole, false, plan.settings(), workers)
                : Optional.empty();
        return joint.map(sums -> leading(List.copyOf(sums.spectra()), sums.whole(), plan.settings()))
                .orElseGet(() -> leading(
                        views.each(
                                Pca.STAGE, i -> new Pca(plan.pca().get(i), plan.settings(), SampleSpectrum.Keep.AXES)),
                        null,
                        plan.settings()));
    }

    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        return alone(view, sources.rows(), sources.rows(), settings, workers);
    }

    /** Reduces a view that joins a model of so many components, to as many axes as it has up to those wanted. */
    static Reduced alone(ViewSource view, int components, int wanted, Settings settings, Workers workers) {
        Spectrum spectrum = new Pca(PcaPlan.of(view.info(), wanted, settings), settings, SampleSpectrum.Keep.AXES)
                .run(view, workers);
        List<Finding> findings = UsableViews.alone(spectrum, components);
        return Reduced.alone(spectrum.leading(Math.min(wanted, spectrum.rank())), findings);
    }

    private static Reduced leading(List<Spectrum> spectra, @Nullable CovarianceSums sums, Settings settings) {
        UsableViews<Spectrum> usable = UsableViews.of(spectra, settings);
        List<ViewReduction> reductions = usable.views().stream()
                .map(view -> view.leading(usable.components()))
                .toList();
        return usable.reduced(reductions, sums, new PrincipalFit(List.of()));
    }
}
