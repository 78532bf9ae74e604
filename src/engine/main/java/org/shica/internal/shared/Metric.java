package org.shica.internal.shared;

import java.util.Arrays;
import org.shica.NumericalException;
import org.shica.internal.blas.Block;
import org.shica.internal.blas.Cholesky;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;

/**
 * The operator (G a)_i = (1 − α) D_i⁻¹ a_i + α D̄⁻¹ mean_l a_l, with D_i = (1 − γ) C_ii + γ I and D̄ the mean of the D_i.
 * A view that lacks a tied channel counts as 0 there. One thread uses it.
 */
final class Metric {
    /** The least ridge in each precision. It keeps a view of low rank from dividing by its rounding errors. */
    private static final double MIN_SINGLE_RIDGE = 1e-5;

    private static final double MIN_DOUBLE_RIDGE = 1e-11;

    private final Covariances covariances;
    private final ChannelLayout layout;
    private final double minRidge;

    /** The Cholesky factors of the D_i, and then that of m D̄ if any channel is tied. */
    private final Block[] factors;

    private Regularisation current = new Regularisation(0, Double.NaN);

    Metric(Covariances covariances, boolean tied, Arena arena) {
        this.covariances = covariances;
        layout = covariances.layout();
        minRidge = arena.single() ? MIN_SINGLE_RIDGE : MIN_DOUBLE_RIDGE;
        factors = new Block[layout.views() + (tied ? 1 : 0)];
        Arrays.setAll(
                factors,
                i -> i < layout.views()
                        ? arena.block(layout.channels(i), layout.channels(i))
                        : arena.block(layout.slots(), layout.slots()));
    }

    /** Moves to another tie and ridge. Only a new ridge costs anything. */
    void set(Regularisation next) {
        if (Double.compare(next.ridge(), current.ridge()) != 0) {
            double ridge = Math.max(minRidge, next.ridge());
            while (!factor(ridge)) {
                if (ridge >= 1) {
                    throw new NumericalException(
                            "A covariance holds NaN or infinity. Check the data for extreme values.");
                }
                ridge = Math.min(1, 10 * ridge);
            }
        }
        current = next;
    }

    private boolean factor(double ridge) {
        boolean tied = factors.length > layout.views();
        Matrix pooled = new Matrix(tied ? layout.slots() : 0, layout.slots());
        for (int i = 0; i < layout.views(); i++) {
            Matrix own = covariances.within(i).scaled(1 - ridge);
            for (int c = 0; c < own.rows(); c++) {
                own.add(c, c, ridge);
            }
            for (int r = 0; tied && r < own.rows(); r++) {
                int row = layout.slot(i, r);
                for (int c = 0; row >= 0 && c < own.rows(); c++) {
                    int column = layout.slot(i, c);
                    if (column >= 0) {
                        pooled.add(row, column, own.get(r, c));
                    }
                }
            }
            if (!factor(own, i)) {
                return false;
            }
        }
        return !tied || factor(pooled, layout.views());
    }

    private boolean factor(Matrix matrix, int index) {
        factors[index].write(matrix.data(), 0);
        return Cholesky.factor(factors[index]);
    }

    /**
     * Sets w to a × G. Under a full tie G is singular, and the part of a that it ignores would grow from step to step
     * until it drowned the rest, so that part is taken out of a.
     */
    void apply(Block a, Block w) {
        double tie = current.tie();
        Matrix rows = Arena.read(a);
        Matrix result = new Matrix(rows.rows(), rows.columns());
        if (tie < 1) {
            w.write(rows.data(), 0);
            for (int i = 0; i < layout.views(); i++) {
                Cholesky.solve(factors[i], w.columns(layout.offset(i), layout.channels(i)));
            }
            if (tie == 0) {
                return;
            }
            w.read(result.data(), 0);
        }
        Matrix gathered = layout.gather(rows);
        if (tie == 1) {
            a.write(layout.spread(layout.means(gathered)).data(), 0);
        }
        Block common = w.columns(0, layout.slots());
        common.write(gathered.data(), 0);
        Cholesky.solve(factors[layout.views()], common);
        Matrix blend = layout.spread(Arena.read(common).scaled(tie));
        Vectors.addScaled(blend.data(), 1 - tie, result.data());
        w.write(blend.data(), 0);
    }

    /** Returns rows × G. */
    Matrix apply(Matrix rows) {
        try (Arena arena = covariances.newArena()) {
            Block product = arena.block(rows.rows(), rows.columns());
            apply(arena.copyOf(rows), product);
            return Arena.read(product);
        }
    }
}
