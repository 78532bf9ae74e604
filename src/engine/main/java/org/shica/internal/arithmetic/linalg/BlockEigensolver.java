package org.shica.internal.arithmetic.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.blas.Blas;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Buffer;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * The leading solutions of B w = λ G⁻¹ w, from products of B and G with blocks of rows. The basis grows by the residuals
 * of its leading Ritz pairs, which spans the block Lanczos space, and restarts from its better half when it is full.
 * Each vector is kept as a, w = G a and B w, so G is never inverted, and may be singular.
 */
public final class BlockEigensolver {
    /** A direction of unit length that adds less than this square to the basis is rounding error. */
    private static final double SINGLE_DEPENDENCE = 2e-6;

    private static final double DOUBLE_DEPENDENCE = 1e-12;

    /** Directions that lose more of their square than this are orthogonalised a second time (Kahan's rule). */
    private static final double WELL_CONDITIONED = 0.01;

    /** For {@link #leading}: vectors beyond the wanted ones, which widen the gap, and the largest relative residual. */
    private static final int SPARE_VECTORS = 2;

    private static final double TOLERANCE = 1e-11;
    private static final int BASIS_BLOCKS = 6;
    private static final int MAX_PRODUCTS = 400;

    /** Sets its second argument to the rows of the first times a symmetric matrix. */
    public interface Operator {
        void apply(Block rows, Block product);

        /** Takes a product on the heap. */
        static Operator of(UnaryOperator<Matrix> product) {
            return (rows, into) -> into.write(product.apply(Matrix.of(rows)).data(), 0);
        }
    }

    private final Operator operator;
    private final @Nullable Operator metric;
    private final int size;
    private final Block a;
    private final Block w;
    private final Block bw;
    private final Block spare;
    private final Buffer small;
    private final double dependence;

    /** W B Wᵀ for the rows in use, which are orthonormal: A Wᵀ = I. */
    private Matrix projected = new Matrix(0, 0);

    private Eigen ritz = new Eigen(new double[0], projected);
    private double[] before;
    private int steps;

    /**
     * Prepares a search from some vectors a, as many as the pairs that it follows.
     *
     * @param metric G, or none for the identity. It may take out of its rows the part that it ignores
     * @param blocks the basis holds this many times as many vectors; 4 or more
     */
    public BlockEigensolver(Operator operator, @Nullable Operator metric, Block start, int blocks, Arena arena) {
        this.operator = operator;
        this.metric = metric;
        size = start.rows();
        before = new double[size];
        a = arena.unfilled((long) blocks * size, start.columns()).all();
        w = metric == null ? a : arena.unfilled(a.rows(), a.columns()).all();
        bw = arena.unfilled(a.rows(), a.columns()).all();
        spare = arena.unfilled((long) blocks / 2 * size, a.columns()).all();
        small = new Buffer(arena);
        dependence = arena.single() ? SINGLE_DEPENDENCE : DOUBLE_DEPENDENCE;
        Elementwise.copy(start, a.rows(0, size));
    }

    /** Prepares a search on the heap, in double precision and from a random start that no seed changes. */
    public static BlockEigensolver of(UnaryOperator<Matrix> operator, int order, int size, int blocks, Arena arena) {
        SplittableRandom random = new SplittableRandom(0);
        Block start = arena.copyOf(Matrix.of(Math.min(size, order), order, (r, c) -> random.nextGaussian()));
        return new BlockEigensolver(Operator.of(operator), null, start, blocks, arena);
    }

    /** Returns leading pairs as exact as a dense solver's, or nothing if their residuals stay poor. */
    public static Optional<Eigen> leading(UnaryOperator<Matrix> operator, int order, int count, Workers workers) {
        try (Arena arena = new Arena(false, workers.memory())) {
            BlockEigensolver solver = of(operator, order, count + SPARE_VECTORS, BASIS_BLOCKS, arena);
            boolean converged = solver.solve(MAX_PRODUCTS, found -> {
                workers.checkCancelled();
                workers.report("Solving the eigenproblem", found.steps, 0);
                double[] residuals = found.residuals();
                double[] values = found.values();
                return IntStream.range(0, count).allMatch(k -> residuals[k] <= TOLERANCE * values[k]);
            });
            return converged
                    ? Optional.of(new Eigen(Arrays.copyOf(solver.values(), count), Matrix.of(solver.vectors(count))))
                    : Optional.empty();
        }
    }

    /** Takes steps until the pairs pass a test or are exact, and returns whether that was within so many. */
    public boolean solve(int maxSteps, Predicate<BlockEigensolver> settled) {
        while (steps < maxSteps) {
            if (!extend()) {
                return true;
            }
            steps++;
            before = values();
            boolean full = projected.rows() + size > a.rows();
            ritz = Eigen.leading(projected, Math.min(projected.rows(), full ? spare.rows() : size));
            if (full) {
                restart();
            }
            addResiduals();
            if (settled.test(this)) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many products with B were taken. */
    public int steps() {
        return steps;
    }

    /** Returns the eigenvalues, largest first. Those beyond the rank of G are 0, and so are their vectors. */
    public double[] values() {
        return Arrays.copyOf(ritz.values(), size);
    }

    /** Returns the eigenvalues of the step before. */
    public double[] previousValues() {
        return before;
    }

    /** Returns each pair's ‖B w − λ a‖. */
    public double[] residuals() {
        Block residuals = a.rows(projected.rows(), size);
        return Vectors.map(gram(residuals, residuals).diagonal(), Math::sqrt);
    }

    /** Returns the leading vectors w, until the next call. */
    public Block vectors(int count) {
        return combined(w, spare.rows(0, count));
    }

    /** Returns their products with B, until the next call. */
    public Block images(int count) {
        return combined(bw, spare.rows(0, count));
    }

    /** Adds what is new in the rows after the basis, and returns whether anything was. */
    private boolean extend() {
        int used = projected.rows();
        int count = size;
        double least = 0;
        for (int round = 0; round < 2 && least < WELL_CONDITIONED; round++) {
            double[] removed = removeBasis(count);
            Matrix gram = freshGram(count);
            double[] scales = gram.diagonal();
            Arrays.setAll(scales, r -> scales[r] + removed[r] > 0 ? 1 / Math.sqrt(scales[r] + removed[r]) : 0);
            // What is still ill conditioned the second time lies in the basis.
            double floor = round == 0 ? dependence : WELL_CONDITIONED;
            Eigen fresh = Eigen.of(gram.scaledRows(scales).scaledColumns(scales));
            double[] kept =
                    Arrays.stream(fresh.values()).filter(value -> value > floor).toArray();
            if (kept.length == 0) {
                return false;
            }
            Matrix whitening = fresh.vectors()
                    .block(0, 0, kept.length, count)
                    .scaledRows(Vectors.map(kept, value -> 1 / Math.sqrt(value)))
                    .scaledColumns(scales);
            vectorSets().forEach(set -> transform(whitening, set.rows(used, whitening.columns())));
            count = kept.length;
            least = kept[count - 1];
        }
        operator.apply(w.rows(used, count), bw.rows(used, count));
        Matrix edge = gram(bw.rows(used, count), w.rows(0, used + count));
        Matrix grown = new Matrix(used + count, used + count);
        grown.setBlock(0, 0, projected);
        grown.setBlock(used, 0, edge);
        grown.setBlock(0, used, edge.transposed());
        projected = grown;
        return true;
    }

    /** Takes the basis out of the rows after it, and returns the square that each has lost. */
    private double[] removeBasis(int count) {
        int used = projected.rows();
        if (used == 0) {
            return new double[count];
        }
        Block overlaps = small.block(count, used);
        Blas.multiply(a.rows(used, count), w.rows(0, used).transposed(), overlaps);
        Blas.gemm(-1, overlaps, a.rows(0, used), 1, a.rows(used, count));
        Matrix removed = Matrix.of(overlaps);
        return removed.timesTransposed(removed).diagonal();
    }

    /**
     * Returns the Gram matrix of the rows after the basis. Their w is taken anew: had the basis been subtracted from it
     * too, its rounding errors would grow with every step.
     */
    private Matrix freshGram(int count) {
        int used = projected.rows();
        if (metric != null) {
            metric.apply(a.rows(used, count), w.rows(used, count));
        }
        Matrix gram = gram(a.rows(used, count), w.rows(used, count));
        return gram.plus(1, gram.transposed()).scaled(0.5);
    }

    private void restart() {
        Stream.concat(vectorSets(), Stream.of(bw))
                .forEach(set -> transform(ritz.vectors(), set.rows(0, projected.rows())));
        ritz = new Eigen(ritz.values(), Matrix.identity(ritz.values().length));
        projected = ritz.vectors().scaledRows(ritz.values());
    }

    private void addResiduals() {
        int used = projected.rows();
        Block residuals = combined(bw, a.rows(used, size));
        Blas.gemm(-1, small.copyOf(weights(size).scaledRows(values())), a.rows(0, used), 1, residuals);
    }

    private Block combined(Block set, Block into) {
        if (projected.rows() == 0) {
            into.clear();
        } else {
            Blas.multiply(small.copyOf(weights(into.rows())), set.rows(0, projected.rows()), into);
        }
        return into;
    }

    private Matrix weights(int count) {
        return new Matrix(count, projected.rows(), Arrays.copyOf(ritz.vectors().data(), count * projected.rows()));
    }

    /** Replaces the first of some rows by combinations of them all. */
    private void transform(Matrix weights, Block rows) {
        Blas.multiply(small.copyOf(weights), rows, spare.rows(0, weights.rows()));
        Elementwise.copy(spare.rows(0, weights.rows()), rows.rows(0, weights.rows()));
    }

    private Stream<Block> vectorSets() {
        return metric == null ? Stream.of(a) : Stream.of(a, w);
    }

    private Matrix gram(Block left, Block right) {
        Block product = small.block(left.rows(), right.rows());
        Blas.multiply(left, right.transposed(), product);
        return Matrix.of(product);
    }
}
