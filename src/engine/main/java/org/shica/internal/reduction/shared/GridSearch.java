package org.shica.internal.reduction.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.internal.arithmetic.runtime.Workers;

/** Chooses the tie and the ridge by held-out time. It climbs along one and then the other until neither helps. */
final class GridSearch {
    static final double[] TIES = {1, 0.9, 0.7, 0.35, 0};
    static final double[] RIDGES = {0.95, 0.8, 0.4, 0.1, 0.02, 4e-3, 5e-4, 3e-5, 0};

    private static final double FIRST_TIE = 0.7;
    private static final double FIRST_RIDGE = 0.1;

    /** Regularisation biases the separation, which the score cannot see, so it must raise the score by this share. */
    private static final double SLACK = 1e-3;

    private static final String STAGE = "Tuning the reduction";

    private final List<FoldFit> folds;
    private final double[] ties;
    private final double[] ridges;
    private final Workers workers;
    private final List<Trial> trials = new ArrayList<>();
    private final BitSet tried = new BitSet();
    private int tie;
    private int ridge;
    private double best;

    /** Searches among these values, each from the largest to the smallest. */
    GridSearch(List<FoldFit> folds, double[] ties, double[] ridges, Workers workers) {
        this.folds = folds;
        this.ties = ties;
        this.ridges = ridges;
        this.workers = workers;
        tie = Math.max(0, indexOf(FIRST_TIE, ties));
        ridge = Math.max(0, indexOf(FIRST_RIDGE, ridges));
        boolean moved = ties.length * ridges.length > 1;
        best = moved ? evaluate(tie, ridge) : 0;
        while (moved) {
            moved = climb(1, 0) || climb(-1, 0);
            moved |= climb(0, 1) || climb(0, -1);
        }
        workers.report(STAGE, trials.size(), trials.size());
    }

    Regularisation best() {
        return new Regularisation(ties[tie], ridges[ridge]);
    }

    /** Returns every point that was scored, in order; none if there was no choice. */
    List<Trial> trials() {
        return trials;
    }

    static List<FoldFit.Score> scores(List<FoldFit> folds, Regularisation regularisation, Workers workers) {
        FoldFit.Score[] scores = new FoldFit.Score[folds.size()];
        Workers serial = workers.serial();
        workers.forEach(
                "",
                scores.length,
                (fold, slot) -> scores[fold] = folds.get(fold).score(regularisation, serial));
        return List.of(scores);
    }

    private boolean climb(int tieStep, int ridgeStep) {
        for (boolean moved = false; ; moved = true) {
            int nextTie = tie + tieStep;
            int nextRidge = ridge + ridgeStep;
            if (nextTie < 0
                    || nextTie >= ties.length
                    || nextRidge < 0
                    || nextRidge >= ridges.length
                    || tried.get(nextTie * ridges.length + nextRidge)) {
                return moved;
            }
            double score = evaluate(nextTie, nextRidge);
            if (!(score > best * (1 - SLACK * (tieStep + ridgeStep)))) {
                return moved;
            }
            tie = nextTie;
            ridge = nextRidge;
            best = score;
        }
    }

    private double evaluate(int atTie, int atRidge) {
        workers.report(STAGE, trials.size(), trials.size() + 4L);
        tried.set(atTie * ridges.length + atRidge);
        Regularisation regularisation = new Regularisation(ties[atTie], ridges[atRidge]);
        Trial trial = Trial.of(regularisation, scores(folds, regularisation, workers));
        trials.add(trial);
        return trial.score();
    }

    private static int indexOf(double value, double[] values) {
        return Arrays.stream(values).boxed().toList().indexOf(value);
    }
}
