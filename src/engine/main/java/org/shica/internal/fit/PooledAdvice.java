package org.shica.internal.fit;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Reduction;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.FitContext;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.SharedProbe;
import org.shica.internal.reduction.SharedReducer;

/** Finds the two faults of the other methods that the default method cures. */
final class PooledAdvice {

    /** The variance of the error in a typical view's maps, against their own, from which a fit is said to overfit. */
    private static final double MAX_MAP_ERROR = 0.1;

    private PooledAdvice() {}

    /** Each view's map of a component is p numbers, each with the error variance (1 + Σ)/n against the map's own. */
    static Optional<Finding> tooFewSamples(Estimate estimate, long samples, Settings settings) {
        double[] noise = Arrays.stream(estimate.noiseVariance().data()).sorted().toArray();
        int p = estimate.components();
        boolean regularised = settings.get(Settings.SHRINKAGE) > 0;
        if (regularised
                || samples < SharedReducer.MIN_SAMPLES
                || !Methods.of(settings).offers().contains(Option.Need.INVERSE_MAPS)
                || p * (1 + noise[noise.length / 2]) <= MAX_MAP_ERROR * samples) {
            return Optional.empty();
        }
        return Optional.of(Finding.of(
                Finding.Code.FEW_SAMPLES,
                "For subjects this noisy, " + samples + " samples are too few for the " + (long) noise.length * p
                        + " free numbers of this fit, so it will predict new data poorly. Use option"
                        + " 'method=auto', in which subjects borrow from one another."));
    }

    /** Compares what some views share on their principal axes with what they share on all channels, unless that is known. */
    static Optional<Finding> lostInPca(Executors inputs, FitContext context) {
        if (context.settings().reduction() != Reduction.PCA
                || context.findings().stream().anyMatch(found -> found.code() == Finding.Code.LOST_IN_REDUCTION)) {
            return Optional.empty();
        }
        return SharedProbe.keptIfLittle(context.reduced(), inputs, context.workers()).stream()
                .mapToObj(kept -> Finding.of(
                        Finding.Code.LOST_IN_REDUCTION,
                        String.format(
                                Locale.ROOT,
                                "Signals that are not shared fill the subjects' %d leading principal axes: on held-out time"
                                        + " those keep only %.0f%% of what is shared among all channels. Use option"
                                        + " 'method=auto', or option 'reduce=shared'.",
                                context.reduced().components(),
                                100 * kept)))
                .findAny();
    }
}
