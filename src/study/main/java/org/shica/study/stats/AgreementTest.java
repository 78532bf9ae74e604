package org.shica.study.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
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
        for (int k = 0; k < courses.length * samples; k++) {
            courses[k / samples][view][(int) firstSample + k % samples] = (float) values[k];
        }
    }

    AgreementOverTime run(SplittableRandom random, Workers workers) {
        Matrix signs = SignFlips.of(courses[0].length, random);
        double[][] r = new double[courses.length][windows.size()];
        double[][] spread = new double[courses.length][windows.size()];
        double[][] maxima = new double[workers.threads()][signs.columns()];
        workers.forEach("Correlating the subjects over time", windows.size(), (k, slot) -> {
            for (int a = 0; a < courses.length; a++) {
                Matrix rows = standardised(courses[a], (int) windows.get(k).first());
                Matrix correlations = rows.timesTransposed(rows);
                double present = 0;
                for (int i = 0; i < rows.rows(); i++) {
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
