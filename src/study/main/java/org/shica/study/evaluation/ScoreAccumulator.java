package org.shica.study.evaluation;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shica.study.internal.statistics.Descriptives;

/** Gathers one measure over folds or splits: a figure and its chance level for each part. Threads keep to their own parts. */
final class ScoreAccumulator {
    private final RunningMean[] values;
    private final RunningMean[] chances;

    ScoreAccumulator(int parts) {
        values = Stream.generate(RunningMean::new).limit(parts).toArray(RunningMean[]::new);
        chances = Stream.generate(RunningMean::new).limit(parts).toArray(RunningMean[]::new);
    }

    void add(int part, double value, double chance) {
        values[part].add(value);
        chances[part].add(chance);
    }

    Score score() {
        return score(IntStream.range(0, values.length).toArray());
    }

    Score score(int[] parts) {
        double[] each =
                Arrays.stream(parts).mapToDouble(part -> values[part].value()).toArray();
        double[] measured =
                Arrays.stream(each).filter(value -> !Double.isNaN(value)).toArray();
        if (measured.length == 0) {
            return Score.UNMEASURED;
        }
        RunningMean chance = new RunningMean();
        Arrays.stream(parts).forEach(part -> chance.add(chances[part].value()));
        double[] interval = Descriptives.interval(measured);
        return new Score(
                Descriptives.mean(measured),
                interval[0],
                interval[1],
                chance.value(),
                Arrays.stream(each).boxed().toList());
    }
}
