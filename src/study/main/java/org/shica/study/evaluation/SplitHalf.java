package org.shica.study.evaluation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shica.SharedModel;
import org.shica.Views;
import org.shica.study.internal.statistics.ComponentDistance;
import org.shica.study.internal.statistics.Descriptives;

/** Fits two halves of the views apart, and measures how far their matched shared components lie from each other. */
final class SplitHalf {
    static final int MIN_VIEWS = 4;

    /** The fits see every sample. Their components are compared on at most this many, which bounds the memory. */
    private static final long MAX_SAMPLES = 100_000;

    /** Chance is the distance once one half is turned round in time, by 1/7 to 6/7 of its length. */
    private static final int TURNS = 7;

    private SplitHalf() {}

    static Score of(Function<Views, SharedModel> fit, Views views, int components, int splits) {
        ScoreAccumulator tally = new ScoreAccumulator(components);
        for (int split = 0; split < splits; split++) {
            List<Integer> order = IntStream.range(0, views.count()).boxed().collect(Collectors.toList());
            if (split > 0) {
                Collections.shuffle(order, new Random(split));
            }
            double[][] first = sources(fit, everyOther(views, order, 0));
            double[][] second = sources(fit, everyOther(views, order, 1));
            double[] distances = ComponentDistance.matched(first, second);
            double chance = chance(first, second);
            for (int a = 0; a < components; a++) {
                tally.add(a, distances[a], chance);
            }
        }
        return tally.score();
    }

    private static Views everyOther(Views views, List<Integer> order, int start) {
        return views.select(IntStream.iterate(start, k -> k < order.size(), k -> k + 2)
                .map(order::get)
                .toArray());
    }

    private static double[][] sources(Function<Views, SharedModel> fit, Views half) {
        return fit.apply(half).transform(half.slice(0, Math.min(half.samples(), MAX_SAMPLES)));
    }

    private static double chance(double[][] first, double[][] second) {
        return Descriptives.mean(IntStream.range(1, TURNS)
                .mapToObj(turn -> turned(second, turn * second[0].length / TURNS))
                .mapToDouble(turned -> Descriptives.mean(ComponentDistance.matched(first, turned)))
                .toArray());
    }

    private static double[][] turned(double[][] rows, int by) {
        return Arrays.stream(rows)
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(t -> row[(t + by) % row.length])
                        .toArray())
                .toArray(double[][]::new);
    }
}
