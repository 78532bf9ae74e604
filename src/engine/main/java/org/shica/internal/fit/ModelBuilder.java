package org.shica.internal.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.shica.Density;
import org.shica.internal.blas.NativeLibrary;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.kernel.PosteriorTerms;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.method.Estimate;
import org.shica.internal.method.FitContext;
import org.shica.internal.model.FitRecord;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.reduce.Reduced;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Version;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.selection.ShrunkMaps;
import org.shica.internal.whitened.ReducedData;

/**
 * Carries an estimate from the whitened views back to their channels, and writes up the diagnostics.
 *
 * @param passes how often the solver read the samples
 */
record ModelBuilder(Reduced reduced, ReducedData data, FitContext context, double passes) {
    ModelState model(Estimate estimate) {
        List<ViewModel> views = new ArrayList<>();
        for (int i = 0; i < data.views(); i++) {
            views.add(ViewModel.of(
                    reduced.views().get(i),
                    estimate.unmixing()[i],
                    estimate.mixing()[i],
                    estimate.noiseVariance().row(i)));
        }
        if (context.settings().shrinkage() > 0) {
            shrink(views, new ShrunkMaps(reduced.views(), estimate, data));
        }
        Map<String, String> settings = context.settings()
                .with("components", Integer.toString(data.components()))
                .asMap();
        boolean severalRuns = reduced.views().get(0).info().runs().size() > 1;
        return new ModelState(
                views, reduced.inputViews(), estimate.priors(), severalRuns, settings, diagnostics(estimate));
    }

    private void shrink(List<ViewModel> views, ShrunkMaps maps) {
        for (int i = 0; i < views.size(); i++) {
            ViewModel view = views.get(i);
            Matrix mixing = maps.at(i, context.settings().shrinkage());
            views.set(
                    i,
                    new ViewModel(
                            view.name(),
                            view.inputIndex(),
                            view.channelNames(),
                            view.mean(),
                            view.unmixing(),
                            mixing,
                            view.noiseVariance()));
        }
    }

    private FitRecord diagnostics(Estimate estimate) {
        Estimate.Outcome outcome = estimate.outcome();
        double[] losses = onOrthonormalAxes(outcome.losses());
        Map<String, Matrix> tables = tables(estimate);
        if (losses.length > 1) {
            tables.put("loss_history", Matrix.of(losses));
        }
        tables.computeIfPresent("restart_losses", (name, ends) -> Matrix.of(onOrthonormalAxes(ends.data())));
        return new FitRecord(
                data.samples(),
                outcome.converged(),
                outcome.iterations(),
                1 + (int) Math.ceil(passes),
                losses.length > 0 ? losses[losses.length - 1] : Double.NaN,
                context.clock().seconds(),
                backend(),
                warnings(estimate),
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

    private Map<String, Matrix> tables(Estimate estimate) {
        Map<String, Matrix> tables = new LinkedHashMap<>(context.tables());
        double[][] explained = new double[data.views()][];
        for (int i = 0; i < explained.length; i++) {
            explained[i] = ComponentOrder.explained(reduced.views().get(i), estimate.mixing()[i]);
        }
        tables.put("explained_variance", Matrix.of(explained));
        if (!data.presence().isComplete()) {
            tables.put(
                    "missing_share",
                    Matrix.of(1, data.views(), (row, i) -> 1 - data.presence().share(i)));
        }
        if (context.settings().density() == Density.ADAPTIVE) {
            tables.put("density_weights", padded(estimate.priors(), Prior::weights, 0));
            tables.put("density_means", padded(estimate.priors(), Prior::means, 0));
            tables.put("density_variances", padded(estimate.priors(), Prior::variances, 1));
        }
        return tables;
    }

    private static Matrix padded(List<Prior> priors, Function<Prior, double[]> field, double filler) {
        return Matrix.of(
                priors.size(),
                PosteriorTerms.MAX_TERMS,
                (a, k) -> k < priors.get(a).terms() ? field.apply(priors.get(a))[k] : filler);
    }

    private List<String> warnings(Estimate estimate) {
        List<String> warnings = new ArrayList<>(context.warnings());
        if (!estimate.outcome().converged()) {
            warnings.add("The fit did not converge in " + estimate.outcome().iterations() + " iterations. Raise"
                    + " --max-iterations, or ask for fewer components.");
        }
        for (int i = 0; i < data.views() && !estimate.priors().isEmpty(); i++) {
            ViewReduction view = reduced.views().get(i);
            for (int a = 0; a < estimate.components(); a++) {
                if (estimate.noiseVariance().get(i, a) < 1.001 * Loadings.MIN_NOISE) {
                    warnings.add(
                            "The noise of component " + a + " in " + view.info().name() + " went to 0, and was held at"
                                    + " 1e-6 (a Heywood case)."
                                    + " That view alone now gives"
                                    + " the component's time"
                                    + " course.");
                }
            }
        }
        return warnings;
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
