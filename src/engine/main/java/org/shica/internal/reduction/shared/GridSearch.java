package org.shica.internal.reduction.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/** Chooses the tie and the ridge by held-out time. It climbs along one and then the other until neither helps. */
final class GridSearch {
    static final double[] TIES = {1, 0.9, 0.7, 0.35, 0};
    static final double[] RIDGES = {0.95, 0.8, 0.4, 0.1, 0.02, 4e-3, 5e-4, 3e-5, 0};

    private static final double FIRST_TIE = 0.7;
    private static final double FIRST_RIDGE = 0.1;

    /** Regularisation biases the separation, which the score cannot see, so it must raise the score by this share. */
    private static final double SLACK = 1e-3;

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

    /**
     * Searches among these values, each from the largest to the smallest.
     *
     * @param step 1 to search on every fold, or 2 on every other one; the best point is then scored on the rest too
     */
    GridSearch(List<FoldFit> all, int step, double[] ties, double[] ridges, Workers workers) {
        folds = IntStream.range(0, all.size())
                .filter(fold -> fold % step == 0)
                .mapToObj(all::get)
                .toList();
        this.ties = ties;
        this.ridges = ridges;
        this.workers = workers;
        best = evaluate(Math.max(0, indexOf(FIRST_TIE, ties)), Math.max(0, indexOf(FIRST_RIDGE, ridges)));
        boolean moved = true;
        while (moved) {
            moved = climb(1, 0) || climb(-1, 0);
            moved |= climb(0, 1) || climb(0, -1);
        }
        Regularisation chosen = best.trial.regularisation();
        List<FoldFit.Score> searched = best.scores;
        List<FoldFit.Score> rest =
                score(all.stream().filter(fold -> !folds.contains(fold)).toList(), chosen);
        List<FoldFit.Score> scores = IntStream.range(0, all.size())
                .mapToObj(fold -> fold % step == 0 ? searched.get(fold / step) : rest.get(fold - fold / step - 1))
                .toList();
        best = new Point(best.tie, best.ridge, trial(chosen, scores), scores);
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
            if (!(next.trial.score() > best.trial.score() * (1 - SLACK * (tieStep + ridgeStep)))) {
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
        List<FoldFit.Score> scores = score(folds, regularisation);
        Trial trial = trial(regularisation, scores);
        trials.add(trial);
        return new Point(tie, ridge, trial, scores);
    }

    private List<FoldFit.Score> score(List<FoldFit> some, Regularisation regularisation) {
        FoldFit.Score[] scores = new FoldFit.Score[some.size()];
        Workers serial = workers.serial();
        workers.forEach(
                "", scores.length, (fold, slot) -> scores[fold] = some.get(fold).score(regularisation, serial));
        return List.of(scores);
    }

    private static Trial trial(Regularisation regularisation, List<FoldFit.Score> scores) {
        MapGains.Sums sums = scores.stream().map(FoldFit.Score::sums).reduce(MapGains.Sums.ZERO, MapGains.Sums::plus);
        double[] correlations = new double[scores.get(0).correlations().length];
        scores.forEach(score -> Vectors.addScaled(correlations, 1.0 / scores.size(), score.correlations()));
        double information = Arrays.stream(correlations)
                .map(correlation -> -Math.log1p(-Math.pow(Math.max(0, Math.min(MAX_CORRELATION, correlation)), 2)))
                .sum();
        MapGains gains = sums.best();
        return new Trial(regularisation, gains, sums.explained(gains) / scores.size(), information);
    }

    private static int indexOf(double value, double[] values) {
        return Arrays.stream(values).boxed().toList().indexOf(value);
    }
}
