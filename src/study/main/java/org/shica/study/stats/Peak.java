package org.shica.study.stats;

import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The peak of the group's response, by which each subject's is measured.
 *
 * @param template the group's course, scaled to 1 at the peak
 * @param lobe the samples around the peak that have its sign
 * @param top those that have half its height or more
 */
record Peak(double[] template, int sample, Range lobe, Range top) {
    /** The samples from the first to the last. */
    record Range(int first, int last) {
        IntStream stream() {
            return IntStream.rangeClosed(first, last);
        }

        /** Returns the samples so much later, as far as they stay within some bounds. */
        Range moved(int shift, Range bounds) {
            return new Range(Math.max(bounds.first, first + shift), Math.min(bounds.last, last + shift));
        }

        /** Returns the part around a sample in which a condition holds throughout. */
        Range around(int sample, IntPredicate holds) {
            int from = sample;
            int to = sample;
            while (from > first && holds.test(from - 1)) {
                from--;
            }
            while (to < last && holds.test(to + 1)) {
                to++;
            }
            return new Range(from, to);
        }

        /** Returns where some values are largest, or the first sample if all are NaN. */
        int largest(double[] values) {
            return stream()
                    .filter(t -> !Double.isNaN(values[t]))
                    .boxed()
                    .max(Comparator.comparingDouble(t -> values[t]))
                    .orElse(first);
        }
    }

    /** Takes a course whose peak within a range is positive. */
    static Peak of(double[] course, Range range) {
        int sample = range.largest(course);
        double[] template = IntStream.range(0, course.length)
                .mapToDouble(t -> course[t] / course[sample])
                .toArray();
        return new Peak(
                template,
                sample,
                range.around(sample, t -> template[t] > 0),
                range.around(sample, t -> template[t] >= 0.5));
    }

    /**
     * Returns the height at which the top of the template fits a course best. Unlike the largest value, noise does not
     * raise it.
     *
     * @param shift by how many samples the template is placed later
     */
    double height(double[] course, int shift) {
        double products = 0;
        double squares = 0;
        for (int t = Math.max(top.first, -shift); t <= top.last && t + shift < course.length; t++) {
            if (!Double.isNaN(course[t + shift])) {
                products += template[t] * course[t + shift];
                squares += template[t] * template[t];
            }
        }
        return products / squares;
    }
}
