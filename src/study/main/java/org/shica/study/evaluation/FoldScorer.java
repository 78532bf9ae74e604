package org.shica.study.evaluation;

import java.util.List;
import org.shica.Views;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.ViewModel;
import org.shica.internal.runtime.Workers;

/** Scores one fold's model on the held-out samples, leaving out each view in turn. */
final class FoldScorer {
    /** All views' components are held for one stretch at a time, of about this many values. */
    private static final long STRETCH_VALUES = 1 << 22;

    private final ModelState model;
    private final Workers workers;
    private final int segment;
    private final HeldOutView[] views;

    private FoldScorer(ModelState model, Workers workers, int segment) {
        this.model = model;
        this.workers = workers;
        this.segment = segment;
        views = new HeldOutView[model.views().size()];
    }

    /** Adds each view's figures to the tallies, under its position among the views that were given to the fit. */
    static void score(
            ModelState model,
            Views heldOut,
            int segment,
            Workers workers,
            ScoreAccumulator r2,
            ScoreAccumulator matching) {
        boolean loadedWhole = heldOut.sources().stream().anyMatch(view -> view.bytesWhileOpen() > 0);
        new FoldScorer(model, loadedWhole ? workers.serial() : workers, segment).score(heldOut, r2, matching);
    }

    private void score(Views heldOut, ScoreAccumulator r2, ScoreAccumulator matching) {
        List<ViewModel> fitted = model.views();
        workers.forEach(
                "",
                views.length,
                (i, slot) -> views[i] = new HeldOutView(
                        heldOut.source(fitted.get(i).inputIndex()), fitted.get(i), model.centresRuns()));
        long stretch = Math.max(SegmentMatching.MAX_SAMPLES, STRETCH_VALUES / views.length / model.components());
        for (long first = 0; first < heldOut.samples(); first += stretch) {
            scoreStretch(first, (int) Math.min(stretch, heldOut.samples() - first), matching);
        }
        for (int i = 0; i < views.length; i++) {
            r2.add(fitted.get(i).inputIndex(), views[i].r2(), 0);
        }
    }

    private void scoreStretch(long first, int length, ScoreAccumulator matching) {
        Matrix[] own = new Matrix[views.length];
        workers.forEach("", views.length, (i, slot) -> own[i] = views[i].components(first, length));
        SharedEvidence evidence = new SharedEvidence(model, own);
        workers.forEach("", views.length, (i, slot) -> {
            Matrix shared = evidence.without(i);
            views[i].compare(first, shared);
            if (first == 0) {
                SegmentMatching found = SegmentMatching.of(shared, own[i], segment);
                matching.add(model.views().get(i).inputIndex(), found.accuracy(), found.chance());
            }
        });
    }
}
