package org.shica.internal.reduction.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.SharedPlan;

/** The shared reduction at one tie and ridge: the candidates for its outputs, with what each fold makes of them. */
public final class SharedSolution {

    private final SharedProblem problem;
    private final ChannelLayout layout;
    private final Covariances all;
    private final FilterSolver.Solution whole;
    private final List<FoldFit> folds;
    private final Trial chosen;
    private final List<Trial> trials;
    private final Workers workers;
    private final Matrix[] filters;
    private final HeldOutRows[] byRank;
    private final Matrix[] toOutputs;

    SharedSolution(
            SharedProblem problem,
            Covariances all,
            FilterSolver.Solution whole,
            List<FoldFit> folds,
            List<FoldFit.Score> scores,
            Trial chosen,
            List<Trial> trials,
            Workers workers) {
        this.problem = problem;
        this.all = all;
        this.whole = whole;
        this.folds = folds;
        this.chosen = chosen;
        this.trials = trials.isEmpty() ? List.of(chosen) : trials;
        this.workers = workers;
        layout = problem.layout();
        toUnitVariance();
        filters = new Matrix[layout.views()];
        Arrays.setAll(filters, i -> layout.read(whole.filters(), i));
        byRank = new HeldOutRows[folds.size()];
        toOutputs = new Matrix[folds.size()];
        Workers serial = workers.serial();
        workers.forEach("", folds.size(), (fold, slot) -> {
            FilterSolver.Solution own = scores.get(fold).solution();
            byRank[fold] = folds.get(fold).outputs(own.filters(), serial);
            toOutputs[fold] = folds.get(fold).regression(filters, own);
        });
    }

    public Regularisation regularisation() {
        return chosen.regularisation();
    }

    /** Returns each fold's candidates on the start of that fold. */
    public List<HeldOutRows> byRank() {
        return List.of(byRank);
    }

    /** Returns how much of each candidate lies in some of the folds' ranks. */
    public double[] sharesOfRanks(IntPredicate ranks) {
        double[] shares = new double[whole.filters().rows()];
        for (Matrix map : toOutputs) {
            for (int a = 0; a < shares.length; a++) {
                double[] row = map.row(a);
                shares[a] += IntStream.range(0, row.length)
                                .filter(ranks)
                                .mapToDouble(b -> row[b] * row[b])
                                .sum()
                        / Math.max(Double.MIN_NORMAL, Vectors.dot(row, row));
            }
        }
        return shares;
    }

    /** Returns the candidates' sums over the views, at some samples. */
    public Matrix sums(Stretches samples) {
        return problem.rows()
                .select(samples)
                .times(
                        List.of(new StackedRows.Filter(0, Matrix.sideBySide(filters))),
                        problem.arena().single(),
                        workers)[0];
    }

    /** Takes the leading candidates as the outputs. */
    public SharedFilters leading() {
        return select(IntStream.range(0, problem.request().components()).toArray(), 0);
    }

    /**
     * Takes some candidates as the outputs.
     *
     * @param inSample so many of the first are brief, and other folds know nothing of them. Their own filters stand in
     *     for those of the folds
     */
    public SharedFilters select(int[] which, int inSample) {
        Block kept = problem.arena().block(which.length, layout.total());
        Block between = problem.arena().block(which.length, layout.total());
        for (int a = 0; a < which.length; a++) {
            Elementwise.copy(whole.filters().rows(which[a], 1), kept.rows(a, 1));
            Elementwise.copy(whole.between().rows(which[a], 1), between.rows(a, 1));
        }
        OutputMoments moments = OutputMoments.of(all, kept, between, problem.arena());
        Arrays.setAll(filters, i -> filters[i].selectRows(which));
        List<HeldOutRows> heldOut = new ArrayList<>();
        List<Matrix> maps = new ArrayList<>();
        for (int fold = 0; fold < folds.size(); fold++) {
            Matrix map = toOutputs[fold].selectRows(which);
            HeldOutRows rows = inSample == 0 ? byRank[fold] : byRank[fold].through(i -> map);
            if (inSample > 0) {
                Matrix[] own =
                        folds.get(fold).outputs(kept.rows(0, inSample), workers).rows();
                IntStream.range(0, own.length).forEach(i -> rows.rows()[i].setBlock(0, 0, own[i]));
            }
            heldOut.add(rows);
            maps.add(inSample == 0 ? map : Matrix.identity(which.length));
        }
        SharedPlan plan = problem.request().plan();
        return new SharedFilters(
                filters,
                patterns(moments),
                plan.wide() || problem.keepsOutputs()
                        ? List.of(problem.rows().times(layout.filters(i -> filters[i]), plan.single(), workers))
                        : List.of(),
                new SharedFit(
                        chosen,
                        trials,
                        heldOut,
                        maps,
                        moments.own(),
                        moments.others(),
                        Vectors.select(whole.values(), which),
                        plan.dense() ? "dsygvd" : "partial",
                        whole.steps(),
                        whole.converged()));
    }

    /** Gives each candidate a mean variance of 1, with the sign that makes its patterns mostly positive.  */
    private void toUnitVariance() {
        try (Arena scratch = problem.arena().sibling()) {
            Block within =
                    scratch.unfilled(whole.filters().rows(), layout.total()).all();
            all.within(whole.filters(), within);

            for (int a = 0; a < within.rows(); a++) {
                double[] pattern = Matrix.of(within.rows(a, 1)).data();
                double variance =
                        Vectors.dot(Matrix.of(whole.filters().rows(a, 1)).data(), pattern) / layout.views();
                double scale = variance > 0 ? Vectors.skewSign(pattern) / Math.sqrt(variance) : 0;
                Elementwise.scale(scale, whole.filters().rows(a, 1));
                Elementwise.scale(scale, whole.between().rows(a, 1));
            }
        }
    }

    private Matrix[] patterns(OutputMoments moments) {
        boolean fromOthers = problem.request().mapsFromOthers();
        Matrix[] patterns = new Matrix[layout.views()];
        Arrays.setAll(
                patterns,
                i -> fromOthers
                        ? moments.regressor(i).times(moments.othersWithChannels(i))
                        : Eigen.pseudoInverse(moments.own()[i]).times(moments.ownWithChannels(i)));
        if (fromOthers) {
            chosen.gains().shrink(layout, patterns);
        }
        return patterns;
    }
}
