package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.ViewInfo;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.study.internal.statistics.Descriptives;

/** Small simulated studies with two sources, in heads that are alike but not the same. */
final class Studies {
    static final int SUBJECTS = 12;
    static final int CHANNELS = 8;
    static final int EPOCH = 80;
    static final int FILM = 240;

    private final SplittableRandom random;
    private final Matrix[] maps = new Matrix[SUBJECTS];

    Studies(long seed) {
        this(seed, 1, 0.3);
    }

    /** Takes the sizes of the part of the maps that is common to all heads, and of each one's own. */
    Studies(long seed, double alike, double own) {
        random = new SplittableRandom(seed);
        Matrix common = Matrix.of(NullSeries.WHITE.draw(CHANNELS, 2, random));
        for (int i = 0; i < SUBJECTS; i++) {
            maps[i] = common.scaled(alike).plus(own, Matrix.of(NullSeries.WHITE.draw(CHANNELS, 2, random)));
        }
    }

    Matrix maps(int subject) {
        return maps[subject];
    }

    /** Returns one subject's epoch, from −0.2 s at 100 Hz. The sources peak at 0.1 s and at 0.4 s, later by the delay. */
    Matrix epoch(int subject, double early, double late, double delay, double noise) {
        Matrix sources = Matrix.of(2, EPOCH, (a, t) -> {
            double time = t / 100.0 - 0.2 - delay;
            return a == 0 ? early * bump(time - 0.1, 0.02) : late * bump(time - 0.4, 0.04);
        });
        return maps[subject].times(sources).plus(noise, noise(EPOCH));
    }

    /** Subtracts each channel's level before the event, as MNE does. */
    static Matrix baselineCorrected(Matrix epoch) {
        double[] levels = Arrays.stream(epoch.block(0, 0, CHANNELS, 20).toArrays())
                .mapToDouble(Descriptives::mean)
                .toArray();
        return Matrix.of(CHANNELS, EPOCH, (c, t) -> epoch.get(c, t) - levels[c]);
    }

    /** Returns one subject's recording of some sources. */
    Matrix film(int subject, Matrix sources, double noise) {
        return maps[subject].times(sources).plus(noise, noise(sources.columns()));
    }

    /** Returns sources of variance 1 that are silent from a sample on. */
    Matrix sources(int silentFrom) {
        Matrix series = noise(FILM);
        return Matrix.of(2, FILM, (a, t) -> t < silentFrom ? series.get(a, t) : 0);
    }

    /** Has a variance of about 1, and an autocorrelation of 0.9. */
    private Matrix noise(int samples) {
        return Matrix.of(NullSeries.AR_90.draw(CHANNELS, samples, random)).scaled(Math.sqrt(1 - 0.81));
    }

    private static double bump(double time, double width) {
        return Math.exp(-0.5 * time * time / width / width);
    }

    /** Describes views as epochs of these conditions, in which each condition is a run. */
    static Views asEpochs(Views views, String... conditions) {
        List<String> names = List.of(conditions).stream().distinct().toList();
        Timeline timeline = new Timeline(
                100,
                List.of(conditions).stream()
                        .map(name -> new Segment(names.indexOf(name), EPOCH, -0.2, name))
                        .toList(),
                List.of(),
                List.of());
        return views.describedBy(IntStream.range(0, views.count())
                .mapToObj(i -> ViewInfo.of("sub-" + i, CHANNELS, timeline.samples())
                        .withTimeline(timeline)
                        .withOneMean())
                .toList());
    }

    static Views of(IntFunction<Matrix> subject) {
        return Views.copyOf(IntStream.range(0, SUBJECTS)
                .mapToObj(i -> subject.apply(i).toArrays())
                .toArray(double[][][]::new));
    }

    /** Returns a sink that fills subjects × p × n. */
    static TimeCourseSink into(double[][][] courses) {
        return (view, first, samples, values) -> {
            for (int a = 0; a < courses[view].length; a++) {
                System.arraycopy(values, a * samples, courses[view][a], (int) first, samples);
            }
        };
    }
}
