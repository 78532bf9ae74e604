package org.shica.internal.model;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;

/**
 * Predicts each view's sources from the other views, as {@link org.shica.SharedModel#predict} does, on a part of a
 * study that the model has not seen. Evaluation and tuning both score these.
 */
public final class LeaveOneOut {
    /** All views' components are held for one stretch at a time, of about this many values. */
    private static final long STRETCH_VALUES = 1 << 22;

    private static final int MIN_STRETCH = 1024;

    /**
     * One view on one stretch of time.
     *
     * @param view its index in the model
     * @param first the stretch's first sample
     * @param own the view's own components, p × samples
     * @param others the sources as the other views give them, p × samples
     * @param unknown the samples that this view lacks, or all the others do; {@code others} is 0 there
     * @param centred the view as the model unmixes it, while the visit lasts
     */
    public record LeftOut(int view, long first, Matrix own, Matrix others, BitSet unknown, ViewReader centred) {}

    private LeaveOneOut() {}

    /** Visits each view's stretches in the order of time. Threads visit different views at once. */
    public static void run(ModelState model, List<ViewSource> heldOut, Workers workers, Consumer<LeftOut> visitor) {
        Selection selection = Selection.ofPart(model, heldOut, workers);
        int m = selection.models().size();
        boolean keepOpen = selection.fitsOpen(workers);
        Workers team = keepOpen ? workers : workers.serial();
        long width = Math.max(MIN_STRETCH, STRETCH_VALUES / m / model.components());
        try (Owner owner = new Owner()) {
            List<OpenView> views = selection.open(model, workers.serial(), owner);
            for (long start = 0; start < selection.samples(); start += width) {
                long first = start;
                int count = (int) Math.min(width, selection.samples() - first);
                OwnComponents[] own = new OwnComponents[m];
                forEach(views, keepOpen, team, i -> own[i] = views.get(i).components(first, count));
                EvidenceSum evidence = new EvidenceSum(model.sources(), selection.models(), count);
                IntStream.range(0, m).forEach(i -> evidence.add(i, own[i]));
                forEach(views, keepOpen, team, i -> {
                    EvidenceSum.Sources others = evidence.without(i, own[i], workers.serial());
                    BitSet unknown = unknown(own[i], others.presence(), m);
                    unknown.stream().forEach(t -> others.mean().setBlock(0, t, new Matrix(model.components(), 1)));
                    visitor.accept(new LeftOut(
                            selection.views()[i],
                            first,
                            own[i].values(),
                            others.mean(),
                            unknown,
                            views.get(i).centred()));
                });
            }
        }
    }

    private static void forEach(List<OpenView> views, boolean keepOpen, Workers team, IntConsumer task) {
        team.forEach("", views.size(), (i, slot) -> {
            task.accept(i);
            if (!keepOpen) {
                views.get(i).close();
            }
        });
    }

    private static BitSet unknown(OwnComponents own, Presence others, int views) {
        BitSet unknown = (BitSet) own.missing().clone();
        for (int stretch = 0, from = 0; from < own.values().columns(); from = (int) others.end(stretch++)) {
            if (others.absent(others.pattern(stretch)).cardinality() == views) {
                unknown.set(from, (int) others.end(stretch));
            }
        }
        return unknown;
    }
}
