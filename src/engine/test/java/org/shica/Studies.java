package org.shica;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;

/** What the engine's tests share. */
public final class Studies {
    private Studies() {}

    public static Simulation paper(String kind, long samples, long seed) {
        return switch (kind) {
            case "gaussian" -> Simulation.gaussian(5, 4, samples, seed);
            case "laplace" -> Simulation.laplace(5, 4, samples, seed);
            case "mixed" -> Simulation.mixed(5, 4, samples, seed);
            default -> throw new IllegalArgumentException(kind);
        };
    }

    /** Returns the arrays with NaN in 10 of each view's 50 blocks of time, drawn for each view. */
    public static double[][][] withAFifthMissing(Simulation study) {
        double[][][] arrays = study.arrays();
        int length = (int) (study.samples() / 50);
        Random random = new Random(Double.doubleToLongBits(arrays[0][0][0]));
        for (double[][] view : arrays) {
            random.ints(0, 50)
                    .distinct()
                    .limit(10)
                    .forEach(block -> Arrays.fill(view[0], length * block, length * (block + 1), Double.NaN));
        }
        return arrays;
    }

    public static SharedModel fit(Shica shica, double[][][] arrays) {
        try (Views views = Views.copyOf(arrays)) {
            return shica.fit(views);
        }
    }

    public static double[][] transform(SharedModel model, double[][][] arrays, int... from) {
        try (Views views = Views.copyOf(arrays)) {
            return model.transform(views, from);
        }
    }

    public static double[][] sources(Shica shica, double[][][] arrays) {
        return transform(fit(shica, arrays), arrays);
    }

    public static double loss(SharedModel model) {
        return model.diagnostics().negativeLogLikelihood();
    }

    public static SampleData whitened(Views views, Settings settings, Resources resources) {
        Workers workers = new Workers(resources);
        Executors here = new LocalExecutors(views.sources(), workers);
        Plan plan = Plan.of(here.infos(), settings.with(Settings.PRECISION, Precision.DOUBLE), here.placement(), false);
        return SampleData.of(
                new PcaReducer().reduce(here, plan, workers), here, plan.passes(), workers, new Stopwatch());
    }

    /** Returns the largest difference, or NaN if either holds one. */
    public static double gap(double[][] first, double[][] second) {
        return gap(Matrix.of(first), Matrix.of(second));
    }

    public static double gap(Matrix first, Matrix second) {
        return Arrays.stream(first.plus(-1, second).data()).map(Math::abs).max().orElseThrow();
    }

    public static double median(int seeds, IntToDoubleFunction measure) {
        double[] values =
                IntStream.range(0, seeds).mapToDouble(measure).sorted().toArray();
        return 0.5 * (values[(seeds - 1) / 2] + values[seeds / 2]);
    }

    /** Returns the weakest of the correlations of each true source with its best match. */
    public static double recovery(double[][] truth, double[][] found) {
        return Arrays.stream(truth)
                .mapToDouble(source -> Arrays.stream(found)
                        .mapToDouble(row -> Math.abs(cosine(source, row)))
                        .max()
                        .orElseThrow())
                .min()
                .orElseThrow();
    }

    private static double cosine(double[] x, double[] y) {
        Matrix gram = Matrix.of(x, y).timesTransposed(Matrix.of(x, y));
        return gram.get(0, 1) / Math.sqrt(gram.get(0, 0) * gram.get(1, 1));
    }
}
