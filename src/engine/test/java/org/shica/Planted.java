package org.shica;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** Six subjects with three smooth Laplace sources, maps of their own and sensor noise, at 200 Hz. */
record Planted(double[][] sources, double[][][] views, SplittableRandom random) {
    static final double RATE = 200;

    static Planted of(int channels, int samples, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] sources = new double[3][samples];
        for (int a = 0; a < 3; a++) {
            double memory = 0.3 * (a + 1);
            for (int t = 1; t < samples; t++) {
                double surprise =
                        (-Math.log(1 - random.nextDouble()) + Math.log(1 - random.nextDouble())) / Math.sqrt(2);
                sources[a][t] = memory * sources[a][t - 1] + Math.sqrt(1 - memory * memory) * surprise;
            }
        }
        Planted study = new Planted(sources, new double[6][channels][samples], random);
        for (double[][] view : study.views) {
            Arrays.stream(view).forEach(channel -> Arrays.setAll(channel, t -> 5 + random.nextGaussian()));
            Arrays.stream(sources).forEach(source -> study.mixInto(view, source));
        }
        return study;
    }

    void mixInto(double[][] view, double[] signal) {
        for (double[] channel : view) {
            double weight = random.nextGaussian();
            Arrays.setAll(channel, t -> channel[t] + weight * signal[t]);
        }
    }

    SharedModel fit(Shica method) {
        return fit(method, UnaryOperator.identity());
    }

    SharedModel fit(Shica method, UnaryOperator<Timeline> time) {
        try (Views plain = Views.copyOf(views)) {
            return method.fit(timed(plain, time));
        }
    }

    static Views timed(Views plain, UnaryOperator<Timeline> time) {
        return plain.describedBy(plain.sources().stream()
                .map(view -> view.info()
                        .withTimeline(time.apply(view.info().timeline().withSamplingRate(RATE))))
                .toList());
    }

    /** Returns the least correlation of a source with its best match. */
    double recovery(SharedModel model, UnaryOperator<Timeline> time) {
        try (Views plain = Views.copyOf(views)) {
            double[][] found = model.transform(timed(plain, time));
            return Arrays.stream(sources)
                    .mapToDouble(source -> Arrays.stream(found)
                            .mapToDouble(row -> Math.abs(new PearsonsCorrelation().correlation(source, row)))
                            .max()
                            .orElseThrow())
                    .min()
                    .orElseThrow();
        }
    }

    double recovery(SharedModel model) {
        return recovery(model, UnaryOperator.identity());
    }

    static List<Finding> findings(SharedModel model, Finding.Code code) {
        return model.diagnostics().findings().stream()
                .filter(found -> found.code() == code)
                .toList();
    }
}
