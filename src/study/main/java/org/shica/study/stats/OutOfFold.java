package org.shica.study.stats;

import java.util.List;
import java.util.Map;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.LeaveOneOut;

/**
 * Scores each view on time that its unmixing has not seen, since on its training time any view seems to agree with the
 * others. The model is refitted without each fold, and the fold's components are mapped onto the final ones by least
 * squares on the training time. That map is the same for all views, so it makes none agree.
 *
 * @param model applies to the views as they are
 * @param sources p × n, the model's own
 */
record OutOfFold(SharedModel model, Views views, double[][] sources, Workers workers) {
    private static final double MIN_EIGENVALUE = 1e-10;

    /** Adds every sample of each view to its sums, and returns how many of the refits did not converge. */
    int addTo(List<ViewSums> sums) {
        int unconverged = 0;
        Folds folds = new Folds(sources[0].length);
        for (int fold = 0; fold < folds.count(); fold++) {
            int from = (int) folds.span(fold).from();
            int to = (int) folds.span(fold).to();
            try {
                unconverged += holdOut(from, to, sums) ? 0 : 1;
            } catch (InvalidInputException refusal) {
                throw new InvalidInputException(
                        "Subjects are scored on held-out time, but the fit without samples " + from + " to " + (to - 1)
                                + " fails. " + refusal.getMessage(),
                        refusal);
            }
        }
        return unconverged;
    }

    private boolean holdOut(int from, int to, List<ViewSums> sums) {
        Views training = views.excluding(from, to);
        SharedModel refitted = method().fit(training);
        Matrix map = mapOntoFinal(refitted, training, from, to);
        double[][] noise = refitted.noiseVariance();
        LeaveOneOut.run(FittedModel.stateOf(refitted), views.slice(from, to).sources(), workers, stretch -> {
            // At its own scale, a component that is all noise in this view would swamp the others through the map.
            double[] scales = Vectors.map(noise[stretch.view()], variance -> 1 / Math.sqrt(1 + variance));
            sums.get(refitted.inputIndex(stretch.view()))
                    .add(stretch, map.scaledColumns(scales).times(stretch.own()), map.times(stretch.others()));
        });
        return refitted.diagnostics().converged();
    }

    private Shica method() {
        Shica method = Shica.auto().resources(workers.resources());
        for (Map.Entry<String, String> option : model.settings().entrySet()) {
            method = method.option(option.getKey(), option.getValue());
        }
        return method.components(model.components())
                .skipBadViews(true)
                .checkComponents(false)
                .bootstrap(0)
                .restarts(0);
    }

    private Matrix mapOntoFinal(SharedModel refitted, Views training, int from, int to) {
        int p = sources.length;
        Matrix squares = new Matrix(p, p);
        Matrix products = new Matrix(p, p);
        refitted.trainingSources(training, (first, samples, mean, variance) -> {
            Matrix own = Matrix.of(p, samples, (a, t) -> mean[a * samples + t]);
            Matrix last =
                    Matrix.of(p, samples, (a, t) -> sources[a][(int) first + t + (first + t < from ? 0 : to - from)]);
            Vectors.addScaled(squares.data(), 1, own.timesTransposed(own).data());
            Vectors.addScaled(products.data(), 1, last.timesTransposed(own).data());
        });
        return products.times(Eigen.of(squares).map(value -> value > MIN_EIGENVALUE ? 1 / value : 0));
    }
}
