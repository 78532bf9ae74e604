package org.shica.study.evaluation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.model.Preparation;
import org.shica.study.internal.statistics.ComponentDistance;
import org.shica.study.internal.statistics.Descriptives;

/** Fits two halves of the views apart, and measures how far their matched shared components lie from each other. */
record SplitHalf(Function<Views, SharedModel> fit, Runnable onScrambledFit, Workers workers) {
    static final int MIN_VIEWS = 4;

    /** The fits see every sample. Their components are compared, and chance is taken, on at most this many. */
    private static final long MAX_SAMPLES = 100_000;

    /** The fits of a split: one of each half, and in the first split one of each half once it is scrambled. */
    static long fits(int splits) {
        return splits == 0 ? 0 : 2L * splits + 2;
    }

    /**
     * Chance is the distance between fits to the first split's halves with every view's phases scrambled. It lies far
     * below √2 if the data are smooth and short, since any subject can then make a smooth curve.
     */
    Score score(Views views, int components, int splits) {
        ScoreAccumulator tally = new ScoreAccumulator(components);
        double chance = Double.NaN;
        for (int split = 0; split < splits; split++) {
            List<Integer> order = IntStream.range(0, views.count()).boxed().collect(Collectors.toList());
            if (split > 0) {
                Collections.shuffle(order, new Random(split));
            }
            Half first = half(views, order, 0);
            Half second = half(views, order, 1);
            if (split == 0) {
                SplittableRandom random = new SplittableRandom(0);
                chance = Descriptives.mean(
                        ComponentDistance.matched(scrambled(first, random), scrambled(second, random)));
            }
            double[] distances = ComponentDistance.matched(first.sources(), second.sources());
            for (int a = 0; a < components; a++) {
                tally.add(a, distances[a], chance);
            }
        }
        return tally.score();
    }

    private record Half(SharedModel model, Views compared) {
        double[][] sources() {
            return model.transform(compared);
        }
    }

    private Half half(Views views, List<Integer> order, int start) {
        Views half = views.select(IntStream.iterate(start, k -> k < order.size(), k -> k + 2)
                .map(order::get)
                .toArray());
        return new Half(fit.apply(half), half.slice(0, Math.min(half.samples(), MAX_SAMPLES)));
    }

    /** Cleaning comes first: a scrambled drift would spread over all frequencies, and no confound would match it. */
    private double[][] scrambled(Half half, SplittableRandom random) {
        ModelState state = FittedModel.stateOf(half.model);
        Shica method = Shica.auto().resources(workers.resources().listener((stage, step, steps) -> {}));
        for (Map.Entry<String, String> option :
                state.withoutCleaning().settings().entrySet()) {
            method = method.option(option.getKey(), option.getValue());
        }
        List<ViewSource> clean = Preparation.PART.apply(state, half.compared.sources(), workers);
        try (Scrambled scrambled = Scrambled.of(clean, random, workers);
                Views views = scrambled.views()) {
            double[][] sources =
                    method.skipBadViews(true).bootstrap(0).fit(views).trainingSources(views);
            onScrambledFit.run();
            return sources;
        }
    }
}
