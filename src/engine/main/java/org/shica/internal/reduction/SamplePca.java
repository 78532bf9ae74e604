package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.linalg.BlockEigensolver;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Blocks;
import org.shica.internal.data.Store;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.plan.PcaPlan;

/** The principal axes of a view X from the Gram matrix XᵀX of its samples, formed or known by its products. X is read once. */
final class SamplePca {
    /** Single precision leaves a direction with this share of the largest variance about five digits. */
    static final double MIN_SHARE = 1e-5;

    /** Between these mean variances, no product underflows or overflows a float. */
    static final double MIN_VARIANCE = 1e-27;

    private static final double MAX_VARIANCE = 1e24;

    /** The estimated share of their variance that all iterated axes together may miss, and that any one may. */
    private static final double TOTAL_TOLERANCE = 5e-4;

    private static final double AXIS_TOLERANCE = 2e-2;

    /** Before this, a small residual may only mean that the start has barely touched a leading direction. */
    private static final int MIN_PRODUCTS = 3;

    private static final int BASIS_BLOCKS = 10;

    /** So many channels make a product efficient, and so many stay in cache between two products. */
    private static final int BAND = 512;

    private static final int STRIP = 64;

    private final Store store;
    private final int channels;
    private final int samples;
    private final PcaPlan plan;
    private final Workers workers;

    /** Leading pairs (θ, v), with the rows XᵀX v. */
    private record Pairs(Eigen eigen, Matrix images) {
        static Pairs exact(Eigen eigen) {
            return new Pairs(eigen, eigen.vectors().scaledRows(eigen.values()));
        }
    }

    private SamplePca(Store store, WideView view, PcaPlan plan, Workers workers) {
        this.store = store;
        this.plan = plan;
        this.workers = workers;
        channels = view.channels();
        samples = view.samples();
    }

    /** Returns nothing if single precision cannot resolve all the axes that are wanted. */
    static Optional<Spectrum> of(WideView view, PcaPlan plan, SampleSpectrum.Keep keep, Workers workers) {
        try (Store store =
                new Store(view.channels(), view.samples(), view.samples(), BAND, plan.single(), workers.memory())) {
            view.copyTo(store);
            ChannelScaling scaling = view.scaling();
            if (plan.single() && !(scaling.meanVariance() > MIN_VARIANCE && scaling.meanVariance() < MAX_VARIANCE)) {
                return Optional.empty();
            }
            return new SamplePca(store, view, plan, workers).spectrum(scaling, keep);
        }
    }

    private Optional<Spectrum> spectrum(ChannelScaling scaling, SampleSpectrum.Keep keep) {
        Matrix gram = plan.route() == PcaPlan.Route.SAMPLES ? gram() : null;
        Optional<Pairs> iterated =
                plan.single() ? iterate(gram == null ? this::timesGram : rows -> rows.times(gram)) : Optional.empty();
        if (iterated.isEmpty() && channels < samples) {
            return Optional.empty();
        }
        Pairs pairs = iterated.orElseGet(
                () -> Pairs.exact(Eigen.leading(gram == null ? gram() : gram, Math.min(plan.wanted(), samples))));
        double[] values = pairs.eigen.values();
        int rank = SampleSpectrum.rank(scaling, values);
        if (plan.single() && !(rank == values.length && values[rank - 1] > MIN_SHARE * values[0])) {
            return Optional.empty();
        }
        return Optional.of(
                keep == SampleSpectrum.Keep.AXES && rank > 0
                        ? withAxes(scaling, pairs, rank, iterated.isPresent())
                        : new SampleSpectrum(
                                scaling, rank, pairs.eigen, null, keep == SampleSpectrum.Keep.GRAM ? gram : null));
    }

    /** Gives up after as many products as the Gram matrix and its eigenproblem would cost. */
    private Optional<Pairs> iterate(UnaryOperator<Matrix> timesGram) {
        int affordable = Math.max(MIN_PRODUCTS, Math.min(channels, samples) / (3 * plan.block()));
        try (Arena arena = new Arena(false, workers.memory())) {
            BlockEigensolver solver = BlockEigensolver.of(timesGram, samples, plan.block(), BASIS_BLOCKS, arena);
            if (!solver.solve(
                    affordable, found -> found.steps() >= MIN_PRODUCTS && (plan.rough() || isSettled(found)))) {
                return Optional.empty();
            }
            Eigen eigen =
                    new Eigen(Arrays.copyOf(solver.values(), plan.wanted()), Matrix.of(solver.vectors(plan.wanted())));
            return Optional.of(new Pairs(eigen, Matrix.of(solver.images(plan.wanted()))));
        }
    }

    /**
     * A value is short by about r²/gap for a residual r, and by about r where there is no gap. The block's last value
     * stands for the spectrum that is yet to be resolved.
     */
    private boolean isSettled(BlockEigensolver solver) {
        double[] values = solver.values();
        double[] residuals = solver.residuals();
        double[] shortfalls = new double[plan.wanted()];
        Arrays.setAll(
                shortfalls, k -> residuals[k] * residuals[k] / (values[k] - values[values.length - 1] + residuals[k]));
        return IntStream.range(0, shortfalls.length).allMatch(k -> shortfalls[k] <= AXIS_TOLERANCE * values[k])
                && Vectors.sum(shortfalls) <= TOTAL_TOLERANCE * Vectors.sum(Arrays.copyOf(values, shortfalls.length));
    }

    /**
     * However far the pairs are from exact, the axes X v/√θ are orthonormal and the view's coordinates on them are
     * XᵀX v/√θ. Both are then turned so that the coordinates are uncorrelated.
     */
    private Spectrum withAxes(ChannelScaling scaling, Pairs pairs, int rank, boolean turned) {
        double[] inverseNorms = Vectors.map(Arrays.copyOf(pairs.eigen.values(), rank), value -> 1 / Math.sqrt(value));
        Matrix weights = pairs.eigen.vectors().block(0, 0, rank, samples).scaledRows(inverseNorms);
        if (!turned) {
            return new SampleSpectrum(scaling, rank, pairs.eigen, combined(weights), null);
        }
        Matrix coordinates = pairs.images.scaledRows(inverseNorms);
        Eigen turn = Eigen.of(coordinates.timesTransposed(coordinates));
        Matrix directions =
                turn.vectors().times(coordinates).scaledRows(Vectors.map(turn.values(), value -> 1 / Math.sqrt(value)));
        return new SampleSpectrum(
                scaling,
                rank,
                new Eigen(turn.values(), directions),
                combined(turn.vectors().times(weights)),
                null);
    }

    private Matrix gram() {
        return BlockSum.symmetric(
                BlockSum.gram(1, samples)
                        .over(byChannel(BAND), channels, BlockSum.NO_FACTOR, plan.single(), "", workers),
                0,
                1);
    }

    private Matrix timesGram(Matrix rows) {
        return BlockSum.gramTimes(samples, rows.rows())
                .over(byChannel(STRIP), channels, rows.transposed(), plan.single(), "", workers)
                .transposed();
    }

    /** Returns weights × Xᵀ. */
    private Matrix combined(Matrix weights) {
        int k = weights.rows();
        Matrix sums = new Matrix(channels, k);
        try (Arena arena = new Arena(plan.single(), workers.memory())) {
            Block right = arena.copyOf(weights.transposed());
            PerThread<Block> products = new PerThread<>(workers, () -> arena.block(STRIP, k));
            workers.forEach("", (channels + STRIP - 1) / STRIP, (strip, slot) -> {
                Block product = products.get(slot).rows(0, Math.min(STRIP, channels - strip * STRIP));
                BlockSum.filter(store.block(strip * STRIP, product.rows(), 0, samples), right, product);
                product.read(sums.data(), strip * STRIP * k);
            });
        }
        return sums.transposed();
    }

    /** Returns Xᵀ, so many channels at a time. */
    private Blocks byChannel(int step) {
        return (from, to, height, room, action) -> {
            for (int top = (int) from; top < to; top += step - top % step) {
                action.accept(store.block(top, (int) Math.min(to - top, step - top % step), 0, samples)
                        .transposed());
            }
        };
    }
}
