package org.shica.study.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Assignment;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * A model fitted again to data that lack something, with its components mapped onto the final ones by least squares. That
 * map is the same for all views, so it makes none agree.
 *
 * @param views those that the fit did not skip
 */
record Refit(List<Filters> views, boolean converged) {
    private static final double MIN_EIGENVALUE = 1e-10;

    /**
     * One view's part.
     *
     * @param view its index in the final model
     * @param unmixing p × channels, which gives the sources plus noise
     */
    record Filters(int view, Matrix unmixing, double[] noiseVariance) {}

    /** Either {@link #of} or {@link #ofMean}. */
    interface Fitting {
        Refit run(SharedModel model, Views training, int[] indices, Matrix.Entries target, String what);
    }

    /**
     * Fits with a model's options.
     *
     * @param indices the index in the model of each training view
     * @param target the model's sources on the training samples
     * @param what the fit, as a refusal names it
     */
    static Refit of(SharedModel model, Views training, int[] indices, Matrix.Entries target, String what) {
        return of(model, training, indices, target, what, false);
    }

    /**
     * Fits the conditions' mean, of which the model has seen more. A blend of all new components could rebuild the model's own
     * filters, and with them the differences that they saw. So only as many are blended as the model has real ones.
     */
    static Refit ofMean(SharedModel model, Views training, int[] indices, Matrix.Entries target, String what) {
        return of(model, training, indices, target, what, true);
    }

    private static Refit of(
            SharedModel model, Views training, int[] indices, Matrix.Entries target, String what, boolean sparing) {
        SharedModel refitted;
        try {
            refitted = method(model, training.samples()).fit(training);
        } catch (InvalidInputException refusal) {
            throw new InvalidInputException(
                    "Statistics need a fit " + what + ", which fails. " + refusal.getMessage(), refusal);
        }
        Matrix map = mapOnto(target, model, refitted, training, sparing);
        double[][] noise = refitted.noiseVariance();
        return new Refit(
                IntStream.range(0, refitted.views())
                        .mapToObj(i ->
                                mapped(indices[refitted.inputIndex(i)], map, Matrix.of(refitted.unmixing(i)), noise[i]))
                        .toList(),
                refitted.diagnostics().converged());
    }

    /** A fit needs two samples for each component and two more, so that of a short mean may have fewer components. */
    private static Shica method(SharedModel model, long samples) {
        Shica method = Shica.auto().resources(model.resources());
        for (Map.Entry<String, String> option : model.settings().entrySet()) {
            method = method.option(option.getKey(), option.getValue());
        }
        return method.components((int) Math.max(1, Math.min(model.components(), samples / 2 - 1)))
                .skipBadViews(true)
                .checkComponents(false)
                .bootstrap(0)
                .restarts(0);
    }

    private static Matrix mapOnto(
            Matrix.Entries target, SharedModel model, SharedModel refitted, Views training, boolean sparing) {
        int p = model.components();
        int q = refitted.components();
        Matrix squares = new Matrix(q, q);
        Matrix products = new Matrix(p, q);
        refitted.trainingSources(training, (first, samples, mean, variance) -> {
            Matrix own = Matrix.of(q, samples, (a, t) -> mean[a * samples + t]);
            Matrix last = Matrix.of(p, samples, (a, t) -> target.at(a, (int) first + t));
            Vectors.addScaled(squares.data(), 1, own.timesTransposed(own).data());
            Vectors.addScaled(products.data(), 1, last.timesTransposed(own).data());
        });
        Matrix map = products.times(Eigen.of(squares).map(value -> value > MIN_EIGENVALUE ? 1 / value : 0));
        int[] real = IntStream.range(0, p).filter(a -> !isChance(model, a)).toArray();
        if (real.length == p) {
            return map;
        }
        Matrix loadings = map.scaledColumns(Vectors.map(squares.diagonal(), Math::sqrt));
        int[] partners = Assignment.cheapest(Matrix.of(p, p, (a, b) -> -Math.abs(loadings.get(a, b % q)))
                .toArrays());
        if (sparing && real.length > 0) {
            Matrix chosen = Matrix.identity(q).selectRows(closest(real, squares, products));
            Matrix blends = products.timesTransposed(chosen)
                    .times(Eigen.pseudoInverse(chosen.congruent(squares)))
                    .times(chosen);
            Arrays.stream(real).forEach(a -> map.setBlock(a, 0, blends.selectRows(a)));
        }
        // A component at chance is the noise that agreed best in all the data, and a blend that imitated it would bring
        // back what was held out. It takes one of the new components, as it is but for its part in the real ones.
        // If those are too few, some are taken twice.
        Matrix rest = Matrix.identity(q);
        if (real.length > 0) {
            Matrix rows = map.selectRows(real);
            rest = rest.plus(
                    -1,
                    squares.timesTransposed(rows)
                            .times(Eigen.pseudoInverse(rows.congruent(squares)))
                            .times(rows));
        }
        for (int a = 0; a < p; a++) {
            if (isChance(model, a)) {
                map.setBlock(a, 0, rest.selectRows(partners[a] % q).scaled(map.get(a, partners[a] % q)));
            }
        }
        return map;
    }

    /** Returns for each real component a new one of its own that correlates with it, as far as there are enough. */
    private static int[] closest(int[] real, Matrix squares, Matrix products) {
        Matrix likeness = products.selectRows(real)
                .scaledColumns(Vectors.map(squares.diagonal(), sum -> sum > 0 ? 1 / Math.sqrt(sum) : 0));
        int q = squares.rows();
        int order = Math.max(q, real.length);
        int[] partners = Assignment.cheapest(Matrix.of(
                        order, order, (a, b) -> a < real.length && b < q ? -Math.abs(likeness.get(a, b)) : 0)
                .toArrays());
        return Arrays.stream(partners, 0, real.length).filter(b -> b < q).toArray();
    }

    /** Returns whether a model's own test put a component down to chance. */
    static boolean isChance(SharedModel model, int component) {
        List<ComponentQuality> quality = model.diagnostics().componentQuality();
        return !quality.isEmpty() && quality.get(component).verdict() == ComponentQuality.Verdict.CHANCE;
    }

    /** At its own scale, a component that is all noise in this view would swamp the others through the map. */
    private static Filters mapped(int view, Matrix map, Matrix unmixing, double[] noise) {
        Matrix scaled = map.scaledColumns(Vectors.map(noise, variance -> 1 / Math.sqrt(1 + variance)));
        double[] gains = new double[map.rows()];
        double[] variances = new double[map.rows()];
        for (int a = 0; a < gains.length; a++) {
            double squares = Vectors.dot(map.row(a), map.row(a));
            double signal = Vectors.dot(scaled.row(a), map.row(a));
            gains[a] = signal > 0 ? squares / signal : 0;
            variances[a] = signal > 0
                    ? Vectors.dot(Vectors.map(scaled.row(a), x -> x * x), noise) * gains[a] / signal
                    : Vectors.maxAbs(noise);
        }
        return new Filters(view, scaled.scaledRows(gains).times(unmixing), variances);
    }
}
