package org.shica.internal.reduction;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Presence;
import org.shica.internal.data.Store;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.plan.SharedPlan;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.SharedProblem;

/** A quick look at how much of what some views share lies on their principal axes. */
public final class SharedProbe {
    /** The probe sees this much of the study at most, and no view with more channels. */
    private static final int MAX_VIEWS = 8;

    private static final int MAX_SAMPLES = 1600;
    private static final int MAX_CHANNELS = 640;

    /** One untuned fit is enough to see a large loss. */
    private static final double TIE = 0.35;

    private static final double RIDGE = 0.1;

    /** All channels must hold this many times what the principal axes do, and more by this much beyond chance. */
    private static final double MIN_RATIO = 1.5;

    private static final double MIN_EXCESS = 0.1;

    private SharedProbe() {}

    /** Returns the share that a PCA kept, on held-out time, if that is clearly less than all. */
    public static OptionalDouble keptIfLittle(Reduced reduced, Executors inputs, Workers workers) {
        int p = reduced.components();
        int samples = (int) Math.min(MAX_SAMPLES, reduced.samples());
        List<ViewReduction> suitable = reduced.views().stream()
                .filter(view -> view.info().channels() <= MAX_CHANNELS
                        && 2
                                        * view.statistics()
                                                .centring()
                                                .missing()
                                                .get(0, samples)
                                                .cardinality()
                                < samples)
                .toList();
        if (suitable.size() < 2
                || samples < 16 * p
                || suitable.stream().allMatch(view -> view.info().channels() == p)) {
            return OptionalDouble.empty();
        }
        int count = Math.min(MAX_VIEWS, suitable.size());
        List<ViewReduction> views = IntStream.range(0, count)
                .mapToObj(k -> suitable.get(k * suitable.size() / count))
                .toList();
        List<Matrix> whole = inputs.only(
                        views.stream().mapToInt(ViewReduction::inputIndex).toArray())
                .each("", i -> ChannelRows.band(views.get(i).scaling()).read(Stretches.of(0, samples)));
        List<int[]> kept = views.stream().map(view -> view.scaling().kept()).toList();
        List<Matrix> onAxes = IntStream.range(0, count)
                .mapToObj(i -> views.get(i)
                        .whitening()
                        .timesTransposed(views.get(i).axes().transposed().selectRows(kept.get(i)))
                        .times(whole.get(i)))
                .toList();
        if (onAxes.stream().anyMatch(rows -> Vectors.maxAbs(rows.data()) == 0)) {
            return OptionalDouble.empty();
        }
        ChannelLayout untied = new ChannelLayout(IntStream.range(0, count)
                .mapToObj(i -> IntStream.range(i * p, (i + 1) * p).toArray())
                .toList());
        ChannelLayout channels =
                ChannelLayout.of(views.stream().map(ViewReduction::info).toList(), kept);
        double[] found = new double[2];
        Workers serial = workers.serial();
        workers.forEach(
                "",
                2,
                (k, slot) -> found[k] = information(k == 0 ? whole : onAxes, k == 0 ? channels : untied, p, serial));
        // By chance each component has an information of about 1 over the quarter of the samples that is held out.
        return found[0] <= MIN_RATIO * found[1] + MIN_EXCESS + 4.0 * p / samples
                ? OptionalDouble.empty()
                : OptionalDouble.of(found[1] / found[0]);
    }

    private static double information(List<Matrix> views, ChannelLayout layout, int components, Workers workers) {
        int samples = views.get(0).columns();
        SharedPlan plan = new SharedPlan(0, 0, false, false, false, true, 1, (samples + Folds.COUNT - 1) / Folds.COUNT);
        try (Owner owner = new Owner()) {
            Store store =
                    owner.own(new Store(layout.total(), samples, plan.tile(), layout.total(), true, workers.memory()));
            for (int i = 0; i < views.size(); i++) {
                double[] values = views.get(i).data();
                Vectors.scale(values, 0, values.length, Math.sqrt(values.length / Vectors.dot(values, values)));
                store.write(layout.offset(i), layout.channels(i), 0, samples, values, 0, samples);
            }
            SharedProblem.Request request = new SharedProblem.Request(
                    components, false, Optional.of(layout.minTied() > 0 ? TIE : 0), Optional.of(RIDGE), false, plan, 0);
            return new SharedProblem(
                            new LocalRows(store, layout.total(), samples, ""),
                            layout,
                            Presence.complete(views.size(), samples),
                            request,
                            Optional.empty(),
                            workers,
                            owner)
                    .information(workers);
        }
    }
}
