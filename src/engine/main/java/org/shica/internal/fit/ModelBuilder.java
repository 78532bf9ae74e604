package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shica.ComponentQuality;
import org.shica.Density;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.internal.arithmetic.blas.NativeLibrary;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.kernel.PosteriorTerms;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Version;
import org.shica.internal.assessment.ShrunkMaps;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.model.FitRecord;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.TrainingTime;
import org.shica.internal.model.ViewModel;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.ReducedData;

/**
 * Carries an estimate from the whitened views back to their channels, and writes up the diagnostics.
 *
 * @param passes how often the solver read the samples
 *
 */
record ModelBuilder(Reduced reduced, ReducedData data, FitContext context, double passes) {

    ModelState model(Estimate estimate, List<ComponentQuality> quality) {
        List<ViewModel> views = new ArrayList<>();
        for (int i = 0; i < data.views(); i++) {
            views.add(ViewModel.of(
                    reduced.views().get(i),
                    estimate.unmixing()[i],
                    estimate.mixing()[i],
                    estimate.noiseVariance().row(i)));
        }
        if (context.settings().get(Settings.SHRINKAGE) > 0) {
            shrink(views, new ShrunkMaps(reduced.views(), estimate, data));
        }
        Map<String, String> settings =
                context.settings().with(Settings.COMPONENTS, data.components()).asMap();
        boolean severalRuns = reduced.views().get(0).info().centredRuns().size() > 1;
        return new ModelState(
                views, reduced.inputViews(), estimate.sources(), severalRuns, settings, diagnostics(estimate, quality));
    }

    private void shrink(List<ViewModel> views, ShrunkMaps maps) {
        for (int i = 0; i < views.size(); i++) {
            views.set(i, views.get(i).withMixing(maps.at(i, context.settings().get(Settings.SHRINKAGE))));
        }
        if (!ShrunkMaps.channelsCorrespond(context.views())) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.UNLIKE_CHANNELS,
                            "The subjects' channels differ in number or name, so"
                                    + " shrinkage moved each subject's maps toward 0, and not toward the group's."));
        }
    }

    private FitRecord diagnostics(Estimate estimate, List<ComponentQuality> quality) {
        Estimate.Outcome outcome = estimate.outcome();
        double[] losses = onOrthonormalAxes(outcome.losses());
        Map<Evidence, Matrix> tables = tables(estimate);
        if (losses.length > 1) {
            tables.put(Evidence.LOSS_HISTORY, Matrix.of(losses));
        }
        tables.computeIfPresent(Evidence.RESTART_LOSSES, (name, ends) -> Matrix.of(onOrthonormalAxes(ends.data())));
        return new FitRecord(
                TrainingTime.sharedBy(reduced.views().stream()
                        .map(view -> view.info().timeline())
                        .toList()),
                outcome.converged(),
                outcome.iterations(),
                1 + (int) Math.ceil(passes),
                losses.length > 0 ? losses[losses.length - 1] : Double.NaN,
                context.clock().seconds(),
                backend(),
                context.plan().describe(),
                context.findings(),
                quality,
                tables);
    }

    private double[] onOrthonormalAxes(double[] whitenedLosses) {
        double jacobian = 0;
        for (int i = 0; i < data.views(); i++) {
            jacobian += data.presence().share(i)
                    * reduced.views().get(i).dewhitening().logAbsDeterminant();
        }
        double[] losses = whitenedLosses.clone();
        Vectors.shift(losses, 0, losses.length, jacobian);
        return losses;
    }

    private Map<Evidence, Matrix> tables(Estimate estimate) {
        Map<Evidence, Matrix> tables = new LinkedHashMap<>(context.tables());
        double[][] explained = new double[data.views()][];
        for (int i = 0; i < explained.length; i++) {
            explained[i] = ComponentOrder.explained(reduced.views().get(i), estimate.mixing()[i]);
        }
        tables.put(Evidence.EXPLAINED_VARIANCE, Matrix.of(explained));
        if (!data.presence().isComplete()) {
            tables.put(
                    Evidence.MISSING_SHARE,
                    Matrix.of(1, data.views(), (row, i) -> 1 - data.presence().share(i)));
        }
        if (context.settings().get(Settings.DENSITY) == Density.ADAPTIVE) {
            tables.put(Evidence.DENSITY_WEIGHTS, padded(estimate.sources().priors(), Prior::weights, 0));
            tables.put(Evidence.DENSITY_MEANS, padded(estimate.sources().priors(), Prior::means, 0));
            tables.put(Evidence.DENSITY_VARIANCES, padded(estimate.sources().priors(), Prior::variances, 1));
        }
        return tables;
    }

    private static Matrix padded(List<Prior> priors, Function<Prior, double[]> field, double filler) {
        return Matrix.of(
                priors.size(),
                PosteriorTerms.MAX_TERMS,
                (a, k) -> k < priors.get(a).terms() ? field.apply(priors.get(a))[k] : filler);
    }

    private Map<String, String> backend() {
        Map<String, String> backend = new LinkedHashMap<>();
        backend.put("blas", NativeLibrary.name());
        backend.put("vector_bits", Integer.toString(Kernels.active().bits()));
        backend.put("threads", Integer.toString(context.workers().threads()));
        backend.put("eigensolver", "none");
        backend.put("storage", data.storage());
        backend.put("java", System.getProperty("java.version", "unknown"));
        backend.put("shica", Version.CURRENT);
        backend.putAll(context.backend());
        return backend;
    }
}
