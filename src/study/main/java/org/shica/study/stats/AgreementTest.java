package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.shica.ComponentQuality.TestedOn;
import org.shica.InvalidInputException;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.study.internal.statistics.Descriptives;
import org.shica.study.report.internal.page.Words;
import org.shica.study.stats.AgreementOverTime.Window;

/**
 * Collects the held-out time courses, and correlates all pairs of subjects window by window. The null turns over the sign
 * of whole subjects, which keeps each one's autocorrelation. The statistic is the sum of the correlations over the root of
 * their sum of squares, which has the same variance in every window.
 */
final class AgreementTest implements TimeCourseSink {
    /** A correlation of two samples is 1 or −1. */
    private static final int MIN_SAMPLES = 3;

    private final int width;
    private final double rate;
    private final List<Window> windows = new ArrayList<>();

    /** p × m × n. */
    private final float[][][] courses;

    /**
     * The subjects of two folds, read with filters that have seen neither.
     *
     * @param inFirst how many of the views, from the start, are of one fold
     * @param courses p × these views × n
     */
    private record Crossing(List<Integer> views, int inFirst, float[][][] courses) {}

    /** Refuses a window that does not fit, before the time courses are worked out. */
    AgreementTest(double length, Timeline timeline, int views, int components) {
        rate = timeline.hasRate() ? timeline.samplingRate() : 1;
        width = (int) Math.min(Integer.MAX_VALUE, Math.round(length * rate));
        long longest =
                timeline.segments().stream().mapToLong(Segment::samples).max().orElseThrow();
        if (width < MIN_SAMPLES || width > longest) {
            throw new InvalidInputException("Option 'agreement-window' gives " + Words.count(width, "sample")
                    + ", but a window needs " + MIN_SAMPLES + " and must fit into a run or epoch. Give from "
                    + Words.brief(MIN_SAMPLES / rate) + " to " + Words.brief(longest / rate)
                    + (timeline.hasRate() ? " seconds." : " samples, or the rate with option 'tr'."));
        }
        long[] borders = timeline.borders();
        for (int s = 0; s + 1 < borders.length; s++) {
            for (long first = borders[s]; first + width <= borders[s + 1]; first += width / 2) {
                double middle = first - borders[s] + (width - 1) / 2.0;
                windows.add(new Window(s, first, timeline.segments().get(s).start() + middle / rate));
            }
        }
        Memory.require(
                Float.BYTES * timeline.samples() * views * components,
                0,
                "Holding the subjects' time courses",
                "leave out option 'agreement-window'");
        courses = new float[components][views][Math.toIntExact(timeline.samples())];
    }

    @Override
    public void accept(int view, long firstSample, int samples, double[] values) {
        store(courses, view, firstSample, samples, values);
    }

    private static void store(float[][][] to, int view, long firstSample, int samples, double[] values) {
        for (int k = 0; k < to.length * samples; k++) {
            to[k / samples][view][(int) firstSample + k % samples] = (float) values[k];
        }
    }

    /** Takes the folds that gave the time courses, and what they held out. */
    AgreementOverTime run(OutOfFold folds, TestedOn heldOut, SplittableRandom random, Workers workers) {
        Matrix signs = SignFlips.of(courses[0].length, random);
        List<Crossing> crossings = refitsPairs(heldOut, courses[0].length) ? crossings(folds) : List.of();
        double[][] r = new double[courses.length][windows.size()];
        double[][] spread = new double[courses.length][windows.size()];
        double[][] maxima = new double[workers.threads()][signs.columns()];
        workers.forEach("Correlating the subjects over time", windows.size(), (k, slot) -> {
            for (int a = 0; a < courses.length; a++) {
                Matrix correlations = correlations(a, (int) windows.get(k).first(), crossings);
                double present = 0;
                for (int i = 0; i < correlations.rows(); i++) {
                    present += correlations.get(i, i) > 0 ? 1 : 0;
                    correlations.set(i, i, 0);
                }
                double norm = Math.sqrt(Vectors.dot(correlations.data(), correlations.data()));
                r[a][k] = Vectors.sum(correlations.data()) / present / (present - 1);
                spread[a][k] = norm / present / (present - 1);
                if (norm > 0) {
                    raise(maxima[slot], correlations.scaled(1 / norm), signs);
                }
            }
        });
        double threshold = MaxNull.ofThreads(maxima).threshold(Statistics.LEVEL);
        return new AgreementOverTime(
                width / rate,
                List.copyOf(windows),
                r,
                Arrays.stream(spread).map(row -> Vectors.scaled(row, threshold)).toArray(double[][]::new));
    }

    /** Returns whether pairs need fits of their own. With too few subjects for a chance level, they are spared. */
    static boolean refitsPairs(TestedOn heldOut, int subjects) {
        return heldOut == TestedOn.SUBJECTS && Statistics.LEVEL * (SignFlips.draws(subjects) + 1) >= 1;
    }

    /**
     * Two subjects of different folds were each read with filters that had seen the other, which makes them agree a little.
     * So each two folds are read again, by a fit that has seen neither.
     */
    private List<Crossing> crossings(OutOfFold folds) {
        List<List<Integer>> groups = folds.subjectFolds();
        int n = courses[0][0].length;
        Memory.require(
                (long) Float.BYTES * groups.size() * n * courses[0].length * courses.length,
                0,
                "Holding the subjects' time courses",
                "leave out option 'agreement-window'");
        List<Crossing> crossings = new ArrayList<>();
        for (int one = 0; one < groups.size(); one++) {
            for (List<Integer> other : groups.subList(0, one)) {
                List<Integer> both =
                        Stream.concat(groups.get(one).stream(), other.stream()).toList();
                float[][][] read = new float[courses.length][both.size()][n];
                folds.readWithout(
                        both,
                        stretch -> store(
                                read,
                                both.indexOf(stretch.view()),
                                stretch.first(),
                                stretch.own().columns(),
                                HeldOutCourses.withGaps(stretch)));
                crossings.add(new Crossing(both, groups.get(one).size(), read));
            }
        }
        return crossings;
    }

    /** Returns subjects × subjects, for the window from a sample on. */
    private Matrix correlations(int component, int first, List<Crossing> crossings) {
        Matrix rows = standardised(courses[component], first);
        Matrix correlations = rows.timesTransposed(rows);
        for (Crossing crossing : crossings) {
            Matrix read = standardised(crossing.courses[component], first);
            Matrix pairs = read.timesTransposed(read);
            for (int i = 0; i < crossing.inFirst; i++) {
                for (int j = crossing.inFirst; j < read.rows(); j++) {
                    correlations.set(crossing.views.get(i), crossing.views.get(j), pairs.get(i, j));
                    correlations.set(crossing.views.get(j), crossing.views.get(i), pairs.get(i, j));
                }
            }
        }
        return correlations;
    }

    /** Returns subjects × samples, each row centred and of length 1. It is 0 in gaps, and throughout if they are most of it. */
    private Matrix standardised(float[][] subjects, int first) {
        Matrix rows = new Matrix(subjects.length, width);
        double[] values = new double[width];
        for (int i = 0; i < subjects.length; i++) {
            float[] course = subjects[i];
            Arrays.setAll(values, t -> course[first + t]);
            double[] scores = Descriptives.standardized(values);
            long known = Arrays.stream(scores).filter(Double::isFinite).count();
            for (int t = 0; t < width && 2 * known > width; t++) {
                rows.set(i, t, Double.isNaN(scores[t]) ? 0 : scores[t] / Math.sqrt((double) known));
            }
        }
        return rows;
    }

    private static void raise(double[] maxima, Matrix correlations, Matrix signs) {
        double[] products = correlations.times(signs).data();
        double[] flips = signs.data();
        for (int draw = 0; draw < maxima.length; draw++) {
            double sum = 0;
            for (int at = draw; at < flips.length; at += maxima.length) {
                sum += flips[at] * products[at];
            }
            maxima[draw] = Math.max(maxima[draw], sum);
        }
    }
}
