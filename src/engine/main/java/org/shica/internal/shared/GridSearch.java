package org.shica.internal.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.internal.runtime.Workers;

/** Chooses the tie and the ridge by held-out time. It climbs along one and then the other until neither helps. */
final class GridSearch {
    static final double[] TIES = {1, 0.9, 0.7, 0.35, 0};
    static final double[] RIDGES = {0.95, 0.8, 0.4, 0.1, 0.02, 4e-3, 5e-4, 3e-5, 0};

    private static final double FIRST_TIE = 0.7;
    private static final double FIRST_RIDGE = 0.1;
    private static final double MAX_CORRELATION = 1 - 1e-12;
    private static final String STAGE = "Tuning the reduction";

    private final List<FoldFit> folds;
    private final double[] ties;
    private final double[] ridges;
    private final Workers workers;
    private final List<Trial> trials = new ArrayList<>();
    private final BitSet tried = new BitSet();
    private Point best;

    private record Point(int tie, int ridge, Trial trial, List<FoldFit.Score> scores) {}

    /** Searches among these values, each from the largest to the smallest. */
    GridSearch(List<FoldFit> folds, double[] ties, double[] ridges, Workers workers) {
        this.folds = folds;
        this.ties = ties;
        this.ridges = ridges;
        this.workers = workers;
        best = evaluate(Math.max(0, indexOf(FIRST_TIE, ties)), Math.max(0, indexOf(FIRST_RIDGE, ridges)));
        boolean moved = true;
        while (moved) {
            moved = climb(1, 0) || climb(-1, 0);
            moved |= climb(0, 1) || climb(0, -1);
        }
        workers.report(STAGE, trials.size(), trials.size());
    }

    Trial best() {
        return best.trial;
    }

    /** Returns each fold's solution at the best point. */
    List<FilterSolver.Solution> solutions() {
        return best.scores.stream().map(FoldFit.Score::solution).toList();
    }

    /** Returns every point that was scored, in order. */
    List<Trial> trials() {
        return trials;
    }

    private boolean climb(int tieStep, int ridgeStep) {
        boolean moved = false;
        while (true) {
            int tie = best.tie + tieStep;
            int ridge = best.ridge + ridgeStep;
            if (tie < 0
                    || tie >= ties.length
                    || ridge < 0
                    || ridge >= ridges.length
                    || tried.get(tie * ridges.length + ridge)) {
                return moved;
            }
            Point next = evaluate(tie, ridge);
            if (!(next.trial.score() > best.trial.score())) {
                return moved;
            }
            best = next;
            moved = true;
        }
    }

    private Point evaluate(int tie, int ridge) {
        workers.report(STAGE, trials.size(), trials.size() + 4L);
        tried.set(tie * ridges.length + ridge);
        Regularisation regularisation = new Regularisation(ties[tie], ridges[ridge]);
        FoldFit.Score[] scores = new FoldFit.Score[folds.size()];
        Workers serial = workers.serial();
        workers.forEach(
                "",
                scores.length,
                (fold, slot) -> scores[fold] = folds.get(fold).score(regularisation, serial));
        MapGains.Sums sums =
                Arrays.stream(scores).map(FoldFit.Score::sums).reduce(MapGains.Sums.ZERO, MapGains.Sums::plus);
        double information = 0;
        for (int a = 0; a < scores[0].correlations().length; a++) {
            double sum = 0;
            for (FoldFit.Score score : scores) {
                sum += score.correlations()[a];
            }
            double correlation = Math.max(0, Math.min(MAX_CORRELATION, sum / scores.length));
            information -= Math.log1p(-correlation * correlation);
        }
        MapGains gains = sums.best();
        Trial trial = new Trial(regularisation, gains, sums.explained(gains) / scores.length, information);
        trials.add(trial);
        return new Point(tie, ridge, trial, List.of(scores));
    }

    private static int indexOf(double value, double[] values) {
        return Arrays.stream(values).boxed().toList().indexOf(value);
    }
}
