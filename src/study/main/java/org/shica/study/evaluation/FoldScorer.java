package org.shica.study.evaluation;

import java.util.BitSet;
import java.util.List;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.model.LeaveOneOut;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.PredictionError;

/** Scores one fold's model on the held-out samples, leaving out each view in turn. */
final class FoldScorer {
    private FoldScorer() {}

    /** Adds each view's figures to the sums, under its position among the views that were given to the fit. */
    static void score(
            ModelState model,
            Views heldOut,
            int segment,
            Workers workers,
            ScoreAccumulator r2,
            ScoreAccumulator matching) {
        List<PredictionError> errors = PredictionError.forEachView(model);
        LeaveOneOut.run(model, heldOut.sources(), workers, stretch -> {
            errors.get(stretch.view()).add(stretch);
            if (stretch.first() == 0) {
                SegmentMatching found = SegmentMatching.of(
                        withGaps(stretch.others(), stretch.unknown()),
                        withGaps(stretch.own(), stretch.unknown()),
                        segment);
                matching.add(model.view(stretch.view()).inputIndex(), found.accuracy(), found.chance());
            }
        });
        for (int i = 0; i < errors.size(); i++) {
            r2.add(model.view(i).inputIndex(), errors.get(i).r2(model.view(i).mixing()), 0);
        }
    }

    private static Matrix withGaps(Matrix values, BitSet gaps) {
        int samples = Math.min(values.columns(), SegmentMatching.MAX_SAMPLES);
        return Matrix.of(values.rows(), samples, (a, t) -> gaps.get(t) ? Double.NaN : values.get(a, t));
    }
}
