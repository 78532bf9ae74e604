package org.shica.internal.data.time;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Fourier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * Estimates by how much each view's components are late, to a fraction of a sample: one view after another is moved to
 * where it agrees best with the rest. Filters that are slightly off for a subject look like a delay, and delays that differ
 * separate the sources, so each view's filters are turned along with them.
 */
public final class Latencies {
    /** The views are first moved as they are for so many sweeps, and then with their filters free until they settle. */
    private static final int PLAIN_SWEEPS = 3;

    private static final int MAX_SWEEPS = 30;

    /** Time is held out in so many blocks, by turns, so that each half has a part of every brief response. */
    private static final int BLOCKS = 16;

    /** A lag is found to one part in so many of a sample. */
    private static final int STEPS = 50;

    /** How far a view's components are taken to be mixed, as a variance, before its data are seen. */
    private static final double MIXING = 0.1;

    /** Keeps rows that repeat one another invertible where there is no noise. */
    private static final double MIN_PRIOR = 1e-6;

    /**
     * Smooth noise reaches from one half of the time into the other, so needless delays of components seem to take away
     * some of the views' disagreement. In simulated evoked responses that share, times the number of independent samples,
     * stays below this.
     */
    private static final double CHANCE_GAIN = 10;

    /** Interpolation looks this far beyond a lag. */
    private static final int MARGIN = 8;

    /** At unit variance, and with the segments laid apart, so that no lag reaches from one into the next. */
    private final Matrix[] rows;

    private final double[][] scales;
    private final long[] whole;
    private final int k;
    private final double independentSamples;
    private final int reach;
    private final Fourier fourier;

    /** Which delays are free. */
    private enum Freedom {
        NONE,
        VIEWS,
        COMPONENTS
    }

    /**
     * Delays, and the filters that go with them.
     *
     * @param late m × k, in samples, with a mean of 0 for each component
     * @param turns for each view k × its rows, from the rows that were given to its components
     */
    public record Joint(Matrix late, Matrix[] turns) {}

    /**
     * Takes for each view its k own components above any other rows that its filters may draw on, with 0 in the gaps.
     *
     * @param borders of the segments
     * @param reach the most samples by which a view is moved
     */
    public Latencies(List<Matrix> views, long[] borders, int k, double reach) {
        this.k = k;
        this.reach = (int) Math.ceil(reach);
        Matrix[] components =
                views.stream().map(own -> own.block(0, 0, k, own.columns())).toArray(Matrix[]::new);
        Matrix sum = sum(components);
        double memory = Sharpened.lagOne(List.of(sum));
        independentSamples = sum.columns() * Math.sqrt(1 - memory * memory);
        // A lag is found best where the noise is white.
        Sharpened sharpened = Sharpened.of(Arrays.stream(components)
                .map(own -> own.plus(-1.0 / views.size(), sum))
                .toList());
        rows = views.stream()
                .map(own -> smoothed(sharpened.filtered(apart(own, borders))))
                .toArray(Matrix[]::new);
        scales = Arrays.stream(rows).map(Sharpened::toUnit).toArray(double[][]::new);
        Arrays.setAll(rows, i -> rows[i].scaledRows(scales[i]));
        whole = new long[] {0, rows[0].columns()};
        fourier = Fourier.atLeast(rows[0].columns() + this.reach + MARGIN);
    }

    /** Returns each view's delay for all its components, with a mean of 0, if held-out time bears such delays out. */
    public Optional<double[]> ofViews() {
        double[] still = {heldOutError(Freedom.NONE, false), heldOutError(Freedom.NONE, true)};
        double[] moved = {heldOutError(Freedom.VIEWS, false), heldOutError(Freedom.VIEWS, true)};
        return Math.min(moved[0], moved[1]) < Math.min(still[0], still[1])
                ? Optional.of(
                        fit(Freedom.VIEWS, moved[1] < moved[0], t -> true).late.column(0))
                : Optional.empty();
    }

    /** Returns the first view's delay against the second, for all components or for each. */
    public double[] ofFirst(boolean each) {
        return delays(rows[0], rows[1], each ? Freedom.COMPONENTS : Freedom.VIEWS);
    }

    /** Returns each component's own delays, if held-out time bears them out. */
    public Optional<Joint> ofComponents() {
        double minGain = Math.min(0.5, CHANCE_GAIN / independentSamples);
        if (!(heldOutError(Freedom.COMPONENTS, true)
                < (1 - minGain) * Math.min(heldOutError(Freedom.VIEWS, false), heldOutError(Freedom.VIEWS, true)))) {
            return Optional.empty();
        }
        Joint found = fit(Freedom.COMPONENTS, true, t -> true);
        Arrays.setAll(found.turns, i -> found.turns[i].scaledColumns(scales[i]));
        return Optional.of(found);
    }

    /** Fits on some samples of the group's time. A weak response leaves too little to turn the filters by. */
    private Joint fit(Freedom freedom, boolean turning, IntPredicate used) {
        int m = rows.length;

        Matrix late = new Matrix(m, k);
        Matrix[] turns = new Matrix[m];
        Arrays.setAll(turns, i -> Matrix.identity(rows[i].rows()).block(0, 0, k, rows[i].rows()));
        Matrix[] aligned = new Matrix[m];
        Arrays.setAll(aligned, i -> turns[i].times(rows[i]));
        boolean settled = false;
        for (int sweep = 0; sweep < MAX_SWEEPS && !settled; sweep++) {
            Matrix before = late.copy();
            Matrix sum = sum(aligned);
            for (int i = 0; i < m; i++) {
                Matrix others = sum.plus(-1, aligned[i]);
                double[] own = delays(turns[i].times(rows[i]), only(others, used), freedom);
                late.setBlock(i, 0, Matrix.of(own));
                turns[i] = turning && sweep >= PLAIN_SWEEPS
                        ? unmixing(rows[i], others.scaled(1.0 / (m - 1)), own, used)
                        : turns[i];
                aligned[i] = Interpolation.advanced(turns[i].times(rows[i]), own, whole);
                sum = others.plus(1, aligned[i]);
            }
            settled =
                    sweep > PLAIN_SWEEPS && Vectors.maxAbs(late.plus(-1, before).data()) < 1.5 / STEPS;
        }
        double[] means = IntStream.range(0, k)
                .mapToDouble(a -> Vectors.sum(late.column(a)) / m)
                .toArray();
        return new Joint(Matrix.of(m, k, (i, a) -> late.get(i, a) - means[a]), turns);
    }

    private double[] delays(Matrix own, Matrix reference, Freedom freedom) {
        double[] late = new double[own.rows()];
        if (freedom == Freedom.VIEWS) {
            Arrays.fill(late, best(own, reference));
        } else if (freedom == Freedom.COMPONENTS) {
            Arrays.setAll(late, a -> best(own.selectRows(a), reference.selectRows(a)));
        }
        return late;
    }

    /** Returns the filters of least noise that each pass one of a view's own late sources and no other, shrunk toward those given. */
    private Matrix unmixing(Matrix view, Matrix group, double[] late, IntPredicate used) {
        int lag = (int) Math.rint(Vectors.sum(late) / late.length);
        Matrix own = only(view, t -> used.test(t - lag));
        Matrix sources = only(Interpolation.advanced(group, Vectors.scaled(late, -1), whole), t -> used.test(t - lag));
        double[] error = own.block(0, 0, k, own.columns()).plus(-1, sources).data();
        Matrix prior =
                Matrix.identity(own.rows()).scaled(Vectors.dot(error, error) / error.length / MIXING + MIN_PRIOR);
        Matrix cross = sources.timesTransposed(own).plus(1, prior.block(0, 0, k, own.rows()));
        Matrix decoder = cross.times(own.timesTransposed(own).plus(1, prior).inverse());
        Matrix turn = sources.timesTransposed(sources)
                .plus(1, prior.block(0, 0, k, k))
                .times(decoder.timesTransposed(cross).inverse())
                .times(decoder);
        double[] unit = Sharpened.toUnit(turn.times(view));
        return turn.scaledRows(Vectors.map(unit, factor -> factor > 0 ? factor : 1));
    }

    /** Returns the views' disagreement on each half of the time under the fit to the other: a geometric mean over components. */
    private double heldOutError(Freedom freedom, boolean turning) {

        double[] squares = new double[k];
        double[] common = new double[k];
        for (int half = 0; half < 2; half++) {
            int held = half;
            IntPredicate heldOut = t -> Math.floorMod((long) t * BLOCKS / whole[1], 2) == held;
            Joint found = fit(freedom, turning, heldOut.negate());
            Matrix[] aligned = new Matrix[rows.length];
            Arrays.setAll(
                    aligned,
                    i -> only(
                            Interpolation.advanced(found.turns[i].times(rows[i]), found.late.row(i), whole), heldOut));
            Arrays.stream(aligned)
                    .forEach(own -> Vectors.addScaled(
                            squares, 1, own.timesTransposed(own).diagonal()));
            Matrix sum = sum(aligned);
            Vectors.addScaled(
                    common, 1.0 / rows.length, sum.timesTransposed(sum).diagonal());
        }
        return Math.exp(IntStream.range(0, k)
                .mapToDouble(a -> Math.log(1 - common[a] / squares[a]))
                .average()
                .orElseThrow());
    }

    /** Returns the lag at which some rows agree best with those of a reference. */
    private double best(Matrix own, Matrix reference) {
        double[] cross = new double[fourier.length() + 2];
        for (int a = 0; a < own.rows(); a++) {
            fourier.addCrossSpectrum(cross, fourier.spectrum(own.row(a)), fourier.spectrum(reference.row(a)));
        }
        double[] circle = fourier.signal(cross);
        double[] products = new double[2 * (reach + MARGIN) + 1];
        Arrays.setAll(products, k -> circle[Math.floorMod(k - products.length / 2, circle.length)]);
        IntToDoubleFunction at = step ->
                Interpolation.ahead((double) step / STEPS).at(products, products.length / 2, 0, products.length);
        int near = argmax(IntStream.rangeClosed(-reach, reach).map(lag -> lag * STEPS), at);
        for (int stride : new int[] {STEPS / 5, 1}) {
            int centre = near;
            near = argmax(
                    IntStream.rangeClosed(-5, 5)
                            .map(k -> centre + k * stride)
                            .filter(step -> Math.abs(step) <= reach * STEPS),
                    at);
        }
        return (double) near / STEPS;
    }

    /** Of equal values, as for a view with nothing in it, it takes the nearest to 0. */
    private static int argmax(IntStream steps, IntToDoubleFunction value) {
        return steps.mapToObj(step -> Map.entry(step, value.applyAsDouble(step)))
                .max(Map.Entry.<Integer, Double>comparingByValue().thenComparingInt(entry -> -Math.abs(entry.getKey())))
                .orElseThrow()
                .getKey();
    }

    private Matrix apart(Matrix own, long[] borders) {
        Matrix padded = new Matrix(own.rows(), own.columns() + borders.length * reach);
        for (int s = 0; s + 1 < borders.length; s++) {
            padded.setBlock(0, (int) borders[s] + (s + 1) * reach, own.block(0, (int) borders[s], own.rows(), (int)
                    (borders[s + 1] - borders[s])));
        }
        return padded;
    }

    /** Interpolation damps the highest frequencies, so with noise there any fraction of a sample would seem to help. */
    private static Matrix smoothed(Matrix own) {
        int last = own.columns() - 1;
        return Matrix.of(
                own.rows(),
                own.columns(),
                (a, t) -> own.get(a, Math.max(0, t - 1)) + 2 * own.get(a, t) + own.get(a, Math.min(last, t + 1)));
    }

    private static Matrix only(Matrix own, IntPredicate used) {
        return Matrix.of(own.rows(), own.columns(), (a, t) -> used.test(t) ? own.get(a, t) : 0);
    }

    private static Matrix sum(Matrix[] views) {
        return Arrays.stream(views).reduce((all, own) -> all.plus(1, own)).orElseThrow();
    }
}
