package org.shica.internal.selection;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.shica.InvalidInputException;
import org.shica.ViewSource;
import org.shica.internal.data.SampleRange;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.runtime.Workers;

/**
 * The strength of shrinkage, chosen by cross-validation on contiguous blocks of time.
 *
 * @param scores the R² of a view predicted from the others, for each strength
 */
public record ShrinkageChoice(double[] strengths, double[] scores) {
    private static final int FOLDS = 5;

    /** 0, 0.05 … 0.9. A strength of 1 could erase the maps. */
    private static final int CANDIDATES = 19;

    /** The most samples that one fold scores, which bounds the memory. */
    private static final int MAX_HELD_OUT = 1 << 16;

    /**
     * Fits each fold once, and scores every strength on it.
     *
     * @param inputs all the views that were given to the fit
     * @param whole the reductions of those that take part
     * @param fitter reduces and fits the training part of a fold
     */
    public static ShrinkageChoice of(
            List<ViewSource> inputs,
            List<ViewReduction> whole,
            Function<List<ViewSource>, FoldFit> fitter,
            Workers workers) {
        List<ViewSource> sources =
                whole.stream().map(view -> inputs.get(view.inputIndex())).toList();
        long samples = sources.get(0).info().samples();
        double[] strengths = new double[CANDIDATES];
        Arrays.setAll(strengths, k -> k / 20.0);
        double[] totals = new double[CANDIDATES];
        int scored = 0;
        for (int fold = 0; fold < FOLDS; fold++) {
            workers.report("Choosing the shrinkage", fold, FOLDS);
            long from = fold * samples / FOLDS;
            long to = (fold + 1) * samples / FOLDS;
            if (from < to) {
                FoldFit fit = fitWithout(sources, from, to, fitter);
                int count = (int) Math.min(MAX_HELD_OUT, to - from);
                scored += new HeldOut(fit, sources, whole, from, count, workers).addScores(strengths, totals);
            }
        }
        return new ShrinkageChoice(strengths, Vectors.scaled(totals, 1.0 / scored));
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
                "--shrinkage auto chose %s by cross-validation on %d blocks of time. Each view was predicted from the"
                        + " others with R² %.3f, against %.3f without shrinkage.",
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

    private static FoldFit fitWithout(
            List<ViewSource> sources, long from, long to, Function<List<ViewSource>, FoldFit> fitter) {
        try {
            return fitter.apply(sources.stream()
                    .<ViewSource>map(source -> SampleRange.outside(source, from, to))
                    .toList());
        } catch (InvalidInputException refused) {
            throw new InvalidInputException(
                    "--shrinkage auto cannot fit the data without samples " + from + " to " + (to - 1)
                            + ", so give the strength as a number. Without them: " + refused.getMessage(),
                    refused);
        }
    }
}
