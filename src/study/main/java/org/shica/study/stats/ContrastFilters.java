package org.shica.study.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.SharedModel;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.Refit.Filters;

/**
 * Chooses filters that have not seen a subject's difference between conditions. They are those of the conditions' mean,
 * or, for a component that this mean does not hold, those of other subjects.
 */
final class ContrastFilters {
    /** The cosine halfway, in angle, between a component itself and its equal blend with another. */
    private static final double MIN_RECOVERED = Math.cos(Math.PI / 8);

    private final SharedModel model;
    private final OutOfFold folds;
    private final List<Filters> ofMean;
    private final List<Matrix> data;
    private final int[] shared;

    /**
     * Takes the filters that were fitted to the mean.
     *
     * @param means of every view
     */
    ContrastFilters(SharedModel model, OutOfFold folds, List<Filters> ofMean, List<ConditionMeans> means) {
        this.model = model;
        this.folds = folds;
        this.ofMean = ofMean;
        data = ofMean.stream()
                .map(one -> Matrix.sideBySide(
                        means.get(one.view()).first(), means.get(one.view()).second()))
                .toList();
        List<ComponentQuality> quality = model.diagnostics().componentQuality();
        shared = IntStream.range(0, quality.size())
                .filter(a -> quality.get(a).shared())
                .toArray();
    }

    /**
     * The filters to use.
     *
     * @param filters p × channels for each view that was fitted
     * @param borrowed the components whose filters are those of other subjects
     */
    record Choice(List<Matrix> filters, List<Integer> borrowed) {}

    Choice choose(Consumer<String> warnings) {
        List<Matrix> chosen = ofMean.stream().map(one -> one.unmixing().copy()).toList();
        if (shared.length == 0) {
            return new Choice(chosen, List.of());
        }
        double[] byMean = recovered(chosen);
        int[] lost = IntStream.range(0, shared.length)
                .filter(k -> byMean[k] < MIN_RECOVERED)
                .toArray();
        List<Matrix> borrowed = lost.length > 0 && folds.canHoldOutSubjects() ? borrowed() : chosen;
        double[] byOthers = recovered(borrowed);
        List<Integer> replaced = new ArrayList<>();
        for (int k : lost) {
            int a = shared[k];
            String lead = "The mean of the conditions does not hold component " + a + " apart (r = "
                    + Words.fixed(byMean[k], 2) + "), so ";
            if (byOthers[k] > byMean[k]) {
                IntStream.range(0, chosen.size())
                        .forEach(i ->
                                chosen.get(i).setBlock(a, 0, borrowed.get(i).selectRows(a)));
                replaced.add(a);
                warnings.accept(lead + "it was read with other subjects' filters (r = " + Words.fixed(byOthers[k], 2)
                        + "). Its amplitudes are less exact.");
            } else {
                warnings.accept(lead + "the contrast may miss its difference, and its amplitudes may be wrong. Give"
                        + " single epochs, and compare the conditions in its time courses.");
            }
        }
        return new Choice(chosen, List.copyOf(replaced));
    }

    private List<Matrix> borrowed() {
        List<Matrix> all = folds.borrowedFilters();
        return ofMean.stream().map(one -> all.get(one.view())).toList();
    }

    /**
     * Returns for each shared component the mean cosine between a subject's course by these filters and by the model's. Only
     * the part that the group's courses explain counts, so noise lowers it only as far as it exceeds that of the model's filters.
     */
    private double[] recovered(List<Matrix> filters) {
        List<Matrix> wanted = IntStream.range(0, data.size())
                .mapToObj(i -> Matrix.of(model.unmixing(ofMean.get(i).view()))
                        .selectRows(shared)
                        .times(data.get(i)))
                .toList();
        Matrix group = new Matrix(shared.length, data.get(0).columns());
        double[][] noise = model.noiseVariance();
        for (int i = 0; i < data.size(); i++) {
            double[] variances = Vectors.select(noise[ofMean.get(i).view()], shared);
            group = group.plus(1, wanted.get(i).scaledRows(Vectors.map(variances, variance -> 1 / (1 + variance))));
        }
        Matrix basis = Eigen.of(Eigen.pseudoInverse(group.timesTransposed(group)))
                .map(value -> Math.sqrt(Math.max(0, value)))
                .times(group);
        double[] cosines = new double[shared.length];
        for (int i = 0; i < data.size(); i++) {
            Matrix courses = filters.get(i).selectRows(shared).times(data.get(i));
            Matrix found = courses.timesTransposed(basis);
            Matrix own = wanted.get(i).timesTransposed(basis);
            for (int k = 0; k < cosines.length; k++) {
                double allowed = squares(courses, k) * squares(own, k) / squares(wanted.get(i), k);
                double norms = Math.sqrt(Math.max(squares(found, k), allowed) * squares(own, k));
                cosines[k] += norms > 0 ? Vectors.dot(found.row(k), own.row(k)) / norms / data.size() : 0;
            }
        }
        return cosines;
    }

    private static double squares(Matrix rows, int row) {
        return Vectors.dot(rows.row(row), rows.row(row));
    }
}
