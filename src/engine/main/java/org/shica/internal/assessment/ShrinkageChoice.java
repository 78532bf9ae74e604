package org.shica.internal.assessment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.model.LeaveOneOut;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.PredictionError;

/**
 * The strength of shrinkage, chosen by cross-validation on contiguous blocks of time.
 *
 * @param scores the R² of a view predicted from the others, for each strength
 */
public record ShrinkageChoice(double[] strengths, double[] scores) {
    private static final int FOLDS = 5;

    /** 0, 0.05 … 0.9. A strength of 1 could erase the maps. */
    private static final int CANDIDATES = 19;

    /** The most samples that one fold scores, which bounds the time. */
    private static final int MAX_HELD_OUT = 1 << 16;

    /** What was learned from the training part of one fold. The model's maps are not shrunk. */
    public record Fold(ModelState model, ShrunkMaps maps) {}

    /** Fits each fold of the views once, and scores every strength on it. */
    public static ShrinkageChoice of(Executors views, Function<Executors, Fold> fitter, Workers workers) {
        Folds folds = new Folds(views.infos().get(0).samples(), FOLDS);
        double[] strengths = new double[CANDIDATES];
        Arrays.setAll(strengths, k -> k / 20.0);

        List<double[]> scores = new ArrayList<>();
        for (int fold = 0; fold < FOLDS; fold++) {
            workers.report("Choosing the shrinkage", fold, FOLDS);
            long from = folds.span(fold).from();
            long to = folds.span(fold).to();
            if (from < to) {
                List<ViewSource> heldOut = Views.of(views.views())
                        .slice(from, Math.min(to, from + MAX_HELD_OUT))
                        .sources();
                scores.addAll(score(fitWithout(views, from, to, fitter), heldOut, strengths, workers));
            }
        }
        double[] means = new double[CANDIDATES];
        scores.forEach(view -> Vectors.addScaled(means, 1.0 / scores.size(), view));
        return new ShrinkageChoice(strengths, means);
    }

    public double strength() {
        return strengths[best()];
    }

    /** Returns the strengths above their scores. */
    public Matrix table() {
        return Matrix.of(strengths, scores);
    }

    /** Returns a sentence on what was chosen, and how. */
    public String describe() {
        return String.format(
                Locale.ROOT,
                "Option 'shrinkage=auto' chose %s by cross-validation on %d blocks of time. Each subject was predicted"
                        + " from the others with R² %.3f, against %.3f without shrinkage.",
                strength(),
                FOLDS,
                scores[best()],
                scores[0]);
    }

    private int best() {
        int best = 0;
        for (int k = 1; k < scores.length; k++) {
            best = scores[k] > scores[best] ? k : best;
        }
        return best;
    }

    /** Returns the R² at each strength, for each view that has one. */
    private static List<double[]> score(Fold fold, List<ViewSource> heldOut, double[] strengths, Workers workers) {
        List<PredictionError> errors = PredictionError.forEachView(fold.model);
        LeaveOneOut.run(
                fold.model,
                heldOut,
                workers,
                stretch -> errors.get(stretch.view()).add(stretch));
        return IntStream.range(0, errors.size())
                .mapToObj(i -> Vectors.map(
                        strengths,
                        strength -> errors.get(i)
                                .r2(strength == 0 ? fold.model.view(i).mixing() : fold.maps.at(i, strength))))
                .filter(scores -> !Double.isNaN(scores[0]))
                .toList();
    }

    private static Fold fitWithout(Executors views, long from, long to, Function<Executors, Fold> fitter) {
        try {
            return fitter.apply(views.through(
                    view -> Views.of(List.of(view)).excluding(from, to).source(0)));
        } catch (InvalidInputException refused) {
            throw new InvalidInputException(
                    "Option 'shrinkage=auto' cannot fit the data without samples " + from + " to " + (to - 1)
                            + ", so give the strength as a number. Without them: " + refused.getMessage(),
                    refused);
        }
    }
}
