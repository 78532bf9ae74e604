package org.shica.internal.model;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.BitSet;
import java.util.List;
import org.shica.SourceSink;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;

/** Estimates the shared sources slab by slab. Within a slab it adds up the evidence of one view after another. */
final class Transform {
    private static final int SLAB_DOUBLES = 1 << 20;
    private static final String STAGE = "Estimating the sources";

    private Transform() {}

    static int slabSamples(ModelState state) {
        return Math.max(1, SLAB_DOUBLES / state.components() / TILE) * TILE;
    }

    static void run(ModelState state, Selection selection, Workers workers, SourceSink sink) {
        long samples = selection.samples();
        int m = selection.models().size();
        int width = (int) Math.min(samples, slabSamples(state));
        boolean keepOpen = width < samples && selection.fitsOpen(workers);
        try (Owner owner = new Owner()) {
            List<OpenView> views = selection.open(state, workers, owner);
            for (long first = 0; first < samples; first += width) {
                int count = (int) Math.min(width, samples - first);
                EvidenceSum evidence = new EvidenceSum(state.sources(), selection.models(), count);
                for (int i = 0; i < m; i++) {
                    workers.report(STAGE, first * m + (long) i * count, samples * m);
                    evidence.add(i, views.get(i), first);
                    if (!keepOpen) {
                        views.get(i).close();
                    }
                }
                EvidenceSum.Sources sources = evidence.fromAll(workers);
                sink.accept(
                        first, count, sources.mean().data(), sources.variance().data());
            }
            workers.report(STAGE, samples * m, samples * m);
            if (views.stream().noneMatch(view -> view.missing().isEmpty())) {
                new Presence(samples, views.stream().map(OpenView::missing).toArray(BitSet[]::new))
                        .unobserved(selection.sources().get(0).info().timeline())
                        .ifPresent(selection.purpose()::tell);
            }
        }
    }
}
