package org.shica.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.SharedProbe;
import org.shica.internal.reduction.shared.SharedView;

/** Finds the two faults of the other methods that the pooled method cures. */
final class PooledAdvice {
    /** The probe of the reduction sees this much of the study at most, and no view with more channels. */
    private static final int MAX_VIEWS = 8;

    private static final int MAX_SAMPLES = 1600;
    private static final int MAX_CHANNELS = 640;

    /** All channels must hold this many times what the principal axes do, and more by this much beyond chance. */
    private static final double MIN_RATIO = 1.5;

    private static final double MIN_EXCESS = 0.1;

    /** The variance of the error in a typical view's maps, against their own, from which a fit is said to overfit. */
    private static final double MAX_MAP_ERROR = 0.1;

    private PooledAdvice() {}

    /** Each view's map of a component is p numbers, each with the error variance (1 + Σ)/n against the map's own. */
    static Optional<Finding> tooFewSamples(Estimate estimate, long samples, Settings settings) {
        double[] noise = Arrays.stream(estimate.noiseVariance().data()).sorted().toArray();
        int p = estimate.components();
        boolean regularised = settings.get(Settings.SHRINKAGE) > 0;
        if (regularised
                || !Methods.of(settings).offers().contains(Option.Need.INVERSE_MAPS)
                || p * (1 + noise[noise.length / 2]) <= MAX_MAP_ERROR * samples) {
            return Optional.empty();
        }
        return Optional.of(Finding.of(
                Finding.Code.FEW_SAMPLES,
                "For subjects this noisy, " + samples + " samples are too few for the " + (long) noise.length * p
                        + " free numbers of this fit, so it will predict new data poorly. Use option"
                        + " 'method=pooled', in which subjects borrow from one another."));
    }

    /** Compares what some views share on their principal axes with what they share on all channels, on held-out time. */
    static Optional<Finding> lostInPca(Reduced reduced, List<ViewSource> inputs, Settings settings, Workers workers) {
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
        if (settings.get(Settings.REDUCE) != Reduction.PCA
                || suitable.size() < 2
                || samples < 16 * p
                || suitable.stream().allMatch(view -> view.info().channels() == p)) {
            return Optional.empty();
        }
        int count = Math.min(MAX_VIEWS, suitable.size());
        List<ViewReduction> views = IntStream.range(0, count)
                .mapToObj(k -> suitable.get(k * suitable.size() / count))
                .toList();
        List<int[]> kept = views.stream()
                .map(view -> IntStream.range(0, view.scale().length)
                        .filter(c -> view.scale()[c] > 0)
                        .toArray())
                .toList();
        Matrix[] whole = new Matrix[count];
        Matrix[] onAxes = new Matrix[count];
        workers.forEach("", count, (i, slot) -> {
            ViewReduction view = views.get(i);
            whole[i] = SharedProbe.read(
                    new SharedView(
                            inputs.get(view.inputIndex()), view.statistics().centring(), kept.get(i), view.scale()),
                    samples);
            onAxes[i] = view.whitening()
                    .timesTransposed(view.axes().transposed().selectRows(kept.get(i)))
                    .times(whole[i]);
        });
        if (Arrays.stream(onAxes).anyMatch(rows -> Vectors.maxAbs(rows.data()) == 0)) {
            return Optional.empty();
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
                (k, slot) -> found[k] = SharedProbe.information(
                        List.of(k == 0 ? whole : onAxes), k == 0 ? channels : untied, p, serial));
        // By chance each component has an information of about 1 over the quarter of the samples that is held out.
        if (found[0] <= MIN_RATIO * found[1] + MIN_EXCESS + 4.0 * p / samples) {
            return Optional.empty();
        }
        return Optional.of(Finding.of(
                Finding.Code.LOST_IN_REDUCTION,
                String.format(
                        Locale.ROOT,
                        "Signals that are not shared fill the subjects' %d leading principal axes: on held-out time"
                                + " those keep only %.0f%% of what is shared among all channels. Use option"
                                + " 'method=pooled', or option 'reduce=shared'.",
                        p,
                        100 * found[1] / found[0])));
    }
}
