package org.shica.internal.model;

import static org.shica.internal.kernel.Kernels.TILE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shica.SourceSink;
import org.shica.internal.data.Presence;
import org.shica.internal.kernel.KernelScratch;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.pass.PosteriorResponse;
import org.shica.internal.runtime.Memory;
import org.shica.internal.runtime.Owner;
import org.shica.internal.runtime.Workers;

/** Estimates the shared sources slab by slab. Within a slab it adds up the evidence of one view after another. */
final class Transform {
    private static final int SLAB_DOUBLES = 1 << 20;
    private static final int TILES_PER_TASK = 16;

    private final ModelState state;
    private final Selection selection;
    private final Workers workers;
    private final int components;

    /** m × p: 1/Σ, or ones if the response is the plain mean. */
    private final Matrix weights;

    Transform(ModelState state, Selection selection, Workers workers) {
        this.state = state;
        this.selection = selection;
        this.workers = workers;
        components = state.components();
        weights = Matrix.of(
                selection.models().size(), components, (i, a) -> state.priors().isEmpty() ? 1 : 1 / noise(i, a));
    }

    void into(SourceSink sink) {
        long samples = selection.samples();
        int width = (int) Math.min(samples, Math.max(1L, SLAB_DOUBLES / components / TILE) * TILE);
        double[] mean = new double[components * width];
        double[] variance = new double[mean.length];
        long held = selection.sources().stream()
                .mapToLong(source -> source.bytesWhileOpen())
                .sum();
        boolean keepOpen = width < samples && Memory.holds(held, workers.resources());
        try (Owner owner = new Owner()) {
            List<ViewEvidence> views = new ArrayList<>();
            for (int i = 0; i < weights.rows(); i++) {
                views.add(owner.own(new ViewEvidence(
                        state, selection.models().get(i), selection.sources().get(i), weights.row(i), workers)));
            }
            for (long first = 0; first < samples; first += width) {
                int count = (int) Math.min(width, samples - first);
                Arrays.fill(mean, 0);
                BitSet[] missing = new BitSet[views.size()];
                for (int i = 0; i < missing.length; i++) {
                    workers.report(
                            "Estimating the sources",
                            first * missing.length + (long) i * count,
                            samples * missing.length);
                    missing[i] = views.get(i).addTo(mean, first, count);
                    if (!keepOpen) {
                        views.get(i).close();
                    }
                }
                Presence presence = new Presence(count, missing);
                if (state.priors().isEmpty()) {
                    average(presence, mean, variance, count);
                } else {
                    infer(presence, mean, variance, count);
                }
                sink.accept(first, count, mean, variance);
            }
            workers.report("Estimating the sources", samples * views.size(), samples * views.size());
        }
    }

    /** Replaces the evidence by the posterior mean. */
    private void infer(Presence presence, double[] mean, double[] variance, int count) {
        PosteriorResponse response = new PosteriorResponse(state.priors(), weights, presence);
        Kernels kernels = Kernels.active();
        int span = TILES_PER_TASK * TILE;
        workers.forWork(100.0 * components * count).forEach("", (count + span - 1) / span, (task, slot) -> {
            KernelScratch scratch = new KernelScratch();
            double[] rows = new double[components * TILE];
            double[] spreads = new double[rows.length];
            double[] unused = new double[response.sums()];
            for (int first = task * span; first < Math.min(count, (task + 1) * span); first += TILE) {
                int part = Math.min(TILE, count - first);
                for (int a = 0; a < components; a++) {
                    System.arraycopy(mean, a * count + first, rows, a * TILE, part);
                }
                response.apply(kernels, rows, spreads, first, part, scratch, unused, 0);
                for (int a = 0; a < components; a++) {
                    System.arraycopy(rows, a * TILE, mean, a * count + first, part);
                    System.arraycopy(spreads, a * TILE, variance, a * count + first, part);
                }
            }
        });
    }

    /** Replaces the sum of the views that are there by their mean. With none there, nothing is known. */
    private void average(Presence presence, double[] mean, double[] variance, int count) {
        for (int stretch = 0, from = 0; from < count; from = (int) presence.end(stretch++)) {
            BitSet absent = presence.absent(presence.pattern(stretch));
            double present = weights.rows() - absent.cardinality();
            for (int a = 0; a < components; a++) {
                double noise = 0;
                for (int i = 0; i < weights.rows(); i++) {
                    noise += absent.get(i) ? 0 : noise(i, a);
                }
                for (int k = a * count + from; k < a * count + (int) presence.end(stretch); k++) {
                    mean[k] /= Math.max(1, present);
                    variance[k] = present > 0 ? noise / (present * present) : 1;
                }
            }
        }
    }

    private double noise(int view, int component) {
        return selection.models().get(view).noiseVariance()[component];
    }
}
