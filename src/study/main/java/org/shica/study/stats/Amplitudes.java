package org.shica.study.stats;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.study.stats.ConditionCourses.Subject;
import org.shica.study.stats.Peak.Range;

/**
 * Measures one component's peak in each subject and condition. As a rule its shape and time are those of the conditions'
 * mean, which favours neither. Where the conditions differ significantly, that mean may blur or cancel the peak. Then the
 * shape is that of the clearer condition, and the other has a time and a sign of its own.
 */
final class Amplitudes {
    private final List<Subject> subjects;
    private final Range range;
    private final boolean differ;
    private final double sign;
    private final Peak peak;

    /** Conditions × subjects × samples, turned so that the peak is positive. */
    private final double[][][] courses;

    /**
     * One subject's response in one condition.
     *
     * @param sample that of its peak; none in a gap
     */
    record Measured(double height, OptionalInt sample) {}

    /** Where one condition peaks in the group: so many samples after the template, and so high. */
    private record Placement(int shift, double height) {}

    /** Takes the samples in which to look, and whether the conditions differ significantly there. */
    Amplitudes(List<Subject> subjects, int component, Range range, boolean differ) {
        this.subjects = subjects;
        this.range = range;
        this.differ = differ;
        double[][] first =
                subjects.stream().map(one -> one.first().row(component)).toArray(double[][]::new);
        double[][] second =
                subjects.stream().map(one -> one.second().row(component)).toArray(double[][]::new);
        double[] guide = differ
                ? clearer(mean(first, -1), mean(second, -1))
                : mean(subjects.stream().map(one -> one.mean().row(component)).toArray(double[][]::new), -1);
        sign = extreme(guide) < 0 ? -1 : 1;
        peak = Peak.of(Vectors.scaled(guide, sign), range);
        courses = new double[][][] {first, second};
        for (double[][] condition : courses) {
            for (double[] course : condition) {
                Vectors.scale(course, 0, course.length, sign);
            }
        }
    }

    /** Returns the factor that makes the component's peak positive. */
    double sign() {
        return sign;
    }

    /** Takes a subject's place in the list, and 0 or 1 for the condition. */
    Measured of(int subject, int condition) {
        Placement[] placed = {placement(0, subject), placement(1, subject)};
        double weight = subjects.get(subject).weight();
        // Each condition counts by its signal over its noise, so this time raises neither more than the other.
        double[] timing = overTime(t -> (1 - weight) * aligned(courses[0][subject], placed[0], t)
                + weight * aligned(courses[1][subject], placed[1], t));
        Placement own = placed[condition];
        double[] course = courses[condition][subject];
        int sample = peak.lobe().moved(own.shift, range).largest(Vectors.scaled(course, own.height < 0 ? -1 : 1));
        return new Measured(
                peak.height(course, peak.lobe().largest(timing) - peak.sample() + own.shift),
                Double.isNaN(course[sample]) ? OptionalInt.empty() : OptionalInt.of(sample));
    }

    /** It is found in the other subjects, so that a subject's own noise cannot raise their amplitude. */
    private Placement placement(int condition, int subject) {
        if (!differ) {
            return new Placement(0, 1);
        }
        double[] others = mean(courses[condition], subject);
        double side = peak.height(others, 0) < 0 ? -1 : 1;
        int shift = peak.lobe().largest(Vectors.scaled(others, side)) - peak.sample();
        return new Placement(shift, peak.height(others, shift));
    }

    private static double aligned(double[] course, Placement placed, int sample) {
        int read = sample + placed.shift;
        return read >= 0 && read < course.length ? placed.height * course[read] : Double.NaN;
    }

    /** Returns the course whose peak stands higher above its noise. */
    private double[] clearer(double[] first, double[] second) {
        double weight =
                Descriptives.mean(subjects.stream().mapToDouble(Subject::weight).toArray());
        return (1 - weight) * Math.pow(extreme(first), 2) >= weight * Math.pow(extreme(second), 2) ? first : second;
    }

    private double extreme(double[] course) {
        return course[range.largest(Vectors.map(course, Math::abs))];
    }

    /** Returns the mean of all subjects but one, or of all for −1. */
    private double[] mean(double[][] all, int without) {
        return overTime(t -> Descriptives.meanOfKnown(IntStream.range(0, all.length)
                .filter(i -> i != without)
                .mapToDouble(i -> all[i][t])
                .toArray()));
    }

    private double[] overTime(IntToDoubleFunction value) {
        return IntStream.range(0, subjects.get(0).first().columns())
                .mapToDouble(value)
                .toArray();
    }
}
