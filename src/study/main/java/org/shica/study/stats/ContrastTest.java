package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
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
        List<Subject> subjects = upright(courses.run(warnings));
        int p = subjects.get(0).mean().rows();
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
        Matrix first = mean(subjects, Subject::first);
        Matrix second = mean(subjects, Subject::second);
        Matrix difference = first.plus(-1, second);
        List<String> units = subjects.stream().map(Subject::unit).distinct().toList();
        return new ContrastResult(
                contrast,
                units.size() == 1 ? units.get(0) : "",
                subjects.size(),
                times,
                first.toArrays(),
                second.toArrays(),
                pValues,
                IntStream.range(0, p)
                        .mapToObj(a -> effect(a, difference.row(a), pValues[a]))
                        .toList(),
                amplitudes(subjects));
    }

    /** Counts each course from its level before the event, and turns each component so that the group's peak is positive. */
    private List<Subject> upright(List<Subject> given) {
        int[] before =
                IntStream.range(0, times.length).filter(t -> times[t] < 0).toArray();
        List<Subject> levelled = given.stream()
                .map(one -> changed(one, rows -> {
                    double[] levels = IntStream.range(0, rows.rows())
                            .mapToDouble(
                                    a -> meanOfKnown(Vectors.select(one.mean().row(a), before)))
                            .map(level -> Double.isNaN(level) ? 0 : level)
                            .toArray();
                    return Matrix.of(rows.rows(), rows.columns(), (a, t) -> rows.get(a, t) - levels[a]);
                }))
                .toList();
        double[] signs = Arrays.stream(mean(levelled, Subject::mean).toArrays())
                .mapToDouble(course -> course[range.largest(Vectors.map(course, Math::abs))] < 0 ? -1 : 1)
                .toArray();
        return levelled.stream()
                .map(one -> changed(one, rows -> rows.scaledRows(signs)))
                .toList();
    }

    private static Subject changed(Subject one, Function<Matrix, Matrix> change) {
        return new Subject(
                one.view(),
                change.apply(one.first()),
                change.apply(one.second()),
                change.apply(one.mean()),
                one.late(),
                one.unit());
    }

    /** Returns the contrast's times × p. */
    private float[] differences(Subject one) {
        int p = one.mean().rows();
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

    private List<Amplitude> amplitudes(List<Subject> subjects) {
        List<Peak> peaks = Arrays.stream(mean(subjects, Subject::mean).toArrays())
                .map(course -> Peak.of(course, range))
                .toList();
        List<Amplitude> amplitudes = new ArrayList<>();
        for (Subject one : subjects) {
            addAmplitudes(one, contrast.first(), one.first(), peaks, amplitudes);
            addAmplitudes(one, contrast.second(), one.second(), peaks, amplitudes);
        }
        return amplitudes;
    }

    private void addAmplitudes(Subject one, String condition, Matrix rows, List<Peak> peaks, List<Amplitude> to) {
        for (int a = 0; a < peaks.size(); a++) {
            double[] course = rows.row(a);
            int sample = peaks.get(a).lobe().largest(course);
            to.add(new Amplitude(
                    one.view(),
                    condition,
                    a,
                    peaks.get(a).height(course, one.mean().row(a)),
                    one.unit(),
                    Double.isNaN(course[sample]) ? Double.NaN : times[sample] + one.late()[a]));
        }
    }

    private Matrix mean(List<Subject> subjects, Function<Subject, Matrix> part) {
        return Matrix.of(
                subjects.get(0).mean().rows(),
                times.length,
                (a, t) -> meanOfKnown(subjects.stream()
                        .mapToDouble(one -> part.apply(one).get(a, t))
                        .toArray()));
    }

    private static double meanOfKnown(double[] values) {
        return Descriptives.mean(Arrays.stream(values).filter(Double::isFinite).toArray());
    }
}
