package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.ConditionCourses.Subject;
import org.shica.study.stats.ContrastResult.Amplitude;
import org.shica.study.stats.ContrastResult.Effect;
import org.shica.study.stats.Peak.Range;

/** The paired t test of two conditions at each time and in each component, and each subject's amplitudes. */
final class ContrastTest {
    /** In seconds: stored times are rounded, and a time that the user names must count as reached. */
    private static final double ROUNDING = 1e-6;

    private final Contrast contrast;
    private final ConditionCourses courses;
    private final double[] times;
    private final Range range;

    /** Refuses times that the conditions do not have, before anything is fitted. */
    ContrastTest(Contrast contrast, ConditionCourses courses) {
        this.contrast = contrast;
        this.courses = courses;
        times = courses.times();
        int[] within = IntStream.range(0, times.length)
                .filter(t -> times[t] >= contrast.from() - ROUNDING && times[t] <= contrast.to() + ROUNDING)
                .toArray();
        if (within.length == 0) {
            throw new InvalidInputException("Option 'between' holds no sample. Give seconds from "
                    + Words.brief(times[0]) + " to " + Words.brief(times[times.length - 1]) + ".");
        }
        range = new Range(within[0], within[within.length - 1]);
    }

    ContrastResult run(SplittableRandom random, Workers workers, Consumer<String> warnings) {
        ConditionCourses.Found found = courses.run(warnings);
        List<Subject> subjects = found.subjects();
        int p = subjects.get(0).first().rows();
        OneSampleTest.Outcome outcome =
                new OneSampleTest(subjects.stream().map(this::differences).toList(), p, random).run(workers);
        if (Double.isInfinite(outcome.chance().threshold(Statistics.LEVEL))) {
            warnings.accept("With fewer than six subjects, no contrast can be significant.");
        }
        double[][] pValues = Matrix.of(
                        p,
                        times.length,
                        (a, t) -> t < range.first() || t > range.last()
                                ? Double.NaN
                                : outcome.chance().pValue(Math.abs(outcome.t()[t - range.first()][a])))
                .toArrays();
        // With too few subjects for any to be significant, the least p-value that there can be must do.
        double level = Math.max(Statistics.LEVEL, outcome.chance().pValue(Double.POSITIVE_INFINITY));
        List<Amplitudes> peaks = IntStream.range(0, p)
                .mapToObj(a -> new Amplitudes(
                        subjects, a, range, Arrays.stream(pValues[a]).anyMatch(value -> value <= level)))
                .toList();
        double[] signs = peaks.stream().mapToDouble(Amplitudes::sign).toArray();
        List<Matrix> first =
                subjects.stream().map(one -> one.first().scaledRows(signs)).toList();
        List<Matrix> second =
                subjects.stream().map(one -> one.second().scaledRows(signs)).toList();
        double[][] firstMean = over(first, Descriptives::meanOfKnown);
        double[][] secondMean = over(second, Descriptives::meanOfKnown);
        Matrix difference = Matrix.of(firstMean).plus(-1, Matrix.of(secondMean));
        List<String> units = subjects.stream().map(Subject::unit).distinct().toList();
        if (units.size() > 1) {
            warnings.accept("The subjects have no type of sensor in common, so the contrast's means mix units. Compare"
                    + " only amplitudes of one unit.");
        }
        return new ContrastResult(
                contrast,
                units.size() == 1 ? units.get(0) : "",
                subjects.size(),
                found.borrowed(),
                times,
                firstMean,
                secondMean,
                new ContrastResult.Errors(
                        over(first, Descriptives::standardError),
                        over(second, Descriptives::standardError),
                        over(subjects.stream().map(Subject::difference).toList(), Descriptives::standardError)),
                pValues,
                IntStream.range(0, p)
                        .mapToObj(a -> effect(a, difference.row(a), pValues[a]))
                        .toList(),
                amplitudes(subjects, peaks));
    }

    /** Returns the contrast's times × p. */
    private float[] differences(Subject one) {
        int p = one.first().rows();
        float[] values = new float[(range.last() - range.first() + 1) * p];
        for (int k = 0; k < values.length; k++) {
            int t = range.first() + k / p;
            values[k] = (float) (one.first().get(k % p, t) - one.second().get(k % p, t));
        }
        return values;
    }

    private Effect effect(int component, double[] difference, double[] pValues) {
        double least = pValues[range.largest(Vectors.scaled(pValues, -1))];
        boolean significant = least <= Statistics.LEVEL;
        double[] sizes = new double[times.length];
        Arrays.setAll(
                sizes, t -> pValues[t] <= Math.max(least, Statistics.LEVEL) ? Math.abs(difference[t]) : Double.NaN);
        int sample = range.largest(sizes);
        Range stretch =
                range.around(sample, t -> pValues[t] <= Statistics.LEVEL && difference[t] * difference[sample] > 0);
        return new Effect(
                component,
                difference[sample],
                times[sample],
                significant ? times[stretch.first()] : Double.NaN,
                significant ? times[stretch.last()] : Double.NaN,
                least);
    }

    private List<Amplitude> amplitudes(List<Subject> subjects, List<Amplitudes> peaks) {
        List<String> conditions = List.of(contrast.first(), contrast.second());
        List<Amplitude> amplitudes = new ArrayList<>();
        for (int i = 0; i < subjects.size(); i++) {
            Subject one = subjects.get(i);
            for (int c = 0; c < conditions.size(); c++) {
                for (int a = 0; a < peaks.size(); a++) {
                    Amplitudes.Measured found = peaks.get(a).of(i, c);
                    double latency =
                            found.sample().isPresent() ? times[found.sample().getAsInt()] + one.late()[a] : Double.NaN;
                    amplitudes.add(
                            new Amplitude(one.view(), conditions.get(c), a, found.height(), one.unit(), latency));
                }
            }
        }
        return amplitudes;
    }

    /** Returns p × times: a summary over subjects. */
    private double[][] over(List<Matrix> subjects, ToDoubleFunction<double[]> summary) {
        return Matrix.of(
                        subjects.get(0).rows(),
                        times.length,
                        (a, t) -> summary.applyAsDouble(subjects.stream()
                                .mapToDouble(one -> one.get(a, t))
                                .toArray()))
                .toArrays();
    }
}
