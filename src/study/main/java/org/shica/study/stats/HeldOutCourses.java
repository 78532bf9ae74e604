package org.shica.study.stats;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.ComponentQuality.TestedOn;
import org.shica.Timeline.Span;
import org.shica.internal.data.Spans;
import org.shica.internal.model.LeaveOneOut.LeftOut;
import org.shica.internal.reduction.SharedCount;

/**
 * What is kept of one pass over the views' held-out components.
 *
 * @param seen for each view, the samples at which it has an estimate
 * @param unconverged how many of the refits did not converge
 */
record HeldOutCourses(TestedOn heldOut, List<ViewSums> sums, List<BitSet> seen, int unconverged) {
    /** Hands every sample of each view to the sink. */
    static HeldOutCourses of(OutOfFold folds, TimeCourseSink sink) {
        return of(folds, choice(folds), sink);
    }

    /**
     * Other time does not repeat a brief response, and other subjects' filters need heads that are alike. Where the kind of
     * recording and the model's own test point different ways, the better agreement decides.
     */
    private static TestedOn choice(OutOfFold folds) {
        List<ComponentQuality> quality = folds.model().diagnostics().componentQuality();
        boolean brief = SharedCount.isBrief(folds.views().source(0).info().timeline());
        boolean foundInSubjects = quality.stream().anyMatch(one -> one.shared() && one.testedOn() == TestedOn.SUBJECTS);
        boolean foundNothing =
                IntStream.range(0, folds.sources().length).allMatch(a -> Refit.isChance(folds.model(), a));
        if (!folds.canHoldOutSubjects() || (!brief && !foundInSubjects)) {
            return TestedOn.TIME;
        } else if (brief && (foundInSubjects || foundNothing)) {
            return TestedOn.SUBJECTS;
        }
        return total(folds, TestedOn.SUBJECTS) > total(folds, TestedOn.TIME) ? TestedOn.SUBJECTS : TestedOn.TIME;
    }

    private static double total(OutOfFold folds, TestedOn heldOut) {
        return Arrays.stream(of(folds, heldOut, TimeCourseSink.NONE).agreement())
                .flatMapToDouble(Arrays::stream)
                .sum();
    }

    private static HeldOutCourses of(OutOfFold folds, TestedOn heldOut, TimeCourseSink sink) {
        int p = folds.model().components();
        int n = folds.sources()[0].length;
        List<ViewSums> sums = folds.views().sources().stream()
                .map(view ->
                        new ViewSums(folds.slots().isEmpty() ? 0 : view.info().channels(), p))
                .toList();
        List<BitSet> visited = sums.stream().map(view -> new BitSet()).toList();
        List<BitSet> seen = sums.stream().map(view -> new BitSet()).toList();
        int unconverged = folds.run(heldOut, stretch -> {
            int first = (int) stretch.first();
            int samples = stretch.own().columns();
            double[] values = withGaps(stretch);
            visited.get(stretch.view()).set(first, first + samples);
            IntStream.range(0, samples)
                    .filter(t -> !Double.isNaN(values[t]))
                    .forEach(t -> seen.get(stretch.view()).set(first + t));
            sink.accept(stretch.view(), first, samples, values);
            sums.get(stretch.view()).add(stretch);
        });
        for (int i = 0; i < visited.size(); i++) {
            visited.get(i).flip(0, n);
            for (Span skipped : Spans.of(visited.get(i), 0)) {
                double[] gap = new double[Math.toIntExact(p * skipped.samples())];
                Arrays.fill(gap, Double.NaN);
                sink.accept(i, skipped.from(), (int) skipped.samples(), gap);
            }
        }
        return new HeldOutCourses(heldOut, sums, seen, unconverged);
    }

    /** Returns a view's own components, with NaN in its gaps. */
    static double[] withGaps(LeftOut stretch) {
        double[] values = stretch.own().data().clone();
        // What only the other views lack is unknown too, but there this view is not 0.
        stretch.unknown().stream().filter(t -> values[t] == 0).forEach(t -> {
            for (int at = t; at < values.length; at += stretch.own().columns()) {
                values[at] = Double.NaN;
            }
        });
        return values;
    }

    /** Returns m × p correlations of a view with the others. */
    double[][] agreement() {
        return sums.stream().map(ViewSums::agreement).toArray(double[][]::new);
    }

    /** Returns those of so many samples that no view has. */
    BitSet unseen(int samples) {
        BitSet unseen = new BitSet();
        unseen.set(0, samples);
        seen.forEach(unseen::andNot);
        return unseen;
    }
}
