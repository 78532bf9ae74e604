package org.shica.internal.reduction.shared;

import java.util.Arrays;
import org.shica.NumericalException;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Cholesky;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;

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
    private final Arena arena;
    private final double minRidge;

    /** The Cholesky factors of the D_i, and then that of m D̄ if any channel is tied. */
    private final Block[] factors;

    private Regularisation current = new Regularisation(0, Double.NaN);

    Metric(Covariances covariances, Arena arena) {
        this.covariances = covariances;
        this.arena = arena;
        layout = covariances.layout();
        minRidge = arena.single() ? MIN_SINGLE_RIDGE : MIN_DOUBLE_RIDGE;
        Block all = arena.unfilled(layout.total(), layout.maxChannels()).all();
        factors = new Block[layout.views() + (layout.slots() > 0 ? 1 : 0)];
        Arrays.setAll(
                factors,
                i -> i < layout.views()
                        ? all.rows(layout.offset(i), layout.channels(i)).columns(0, layout.channels(i))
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
        for (int i = 0; i < layout.views(); i++) {
            covariances.regularised(i, ridge, factors[i]);
        }
        if (tied) {
            pool(factors[layout.views()]);
        }
        return Arrays.stream(factors).allMatch(Cholesky::factor);
    }

    /** Sums the D_i by slot, before they are factored. */
    private void pool(Block pooled) {
        try (Arena scratch = arena.sibling()) {
            Block sum = scratch.block(layout.slots(), layout.slots());
            Block byColumn = scratch.block(layout.maxChannels(), layout.slots());
            for (int i = 0; i < layout.views(); i++) {
                Block half = byColumn.rows(0, layout.channels(i));
                layout.addToSlots(i, factors[i], half);
                layout.addToSlots(i, half.transposed(), sum.transposed());
                Elementwise.scale(0, half);
            }
            Elementwise.copy(sum, pooled);
        }
    }

    /**
     * Sets w to a × G. Under a full tie G is singular, and the part of a that it ignores would grow from step to step
     * until it drowned the rest, so that part is taken out of a.
     */
    void apply(Block a, Block w) {
        double tie = current.tie();
        Elementwise.copy(a, w);
        for (int i = 0; tie < 1 && i < layout.views(); i++) {
            Cholesky.solve(factors[i], layout.part(w, i));
        }
        if (tie == 0) {
            return;
        }
        try (Arena scratch = arena.sibling()) {
            Block common = scratch.block(a.rows(), layout.slots());
            for (int i = 0; i < layout.views(); i++) {
                layout.addToSlots(i, layout.part(a, i), common);
            }
            if (tie == 1) {
                blend(1, scratch.copyOf(layout.means(Matrix.of(common))), a);
            }
            Cholesky.solve(factors[layout.views()], common);
            blend(tie, common, w);
        }
    }

    /** Moves all views' channels this share of the way to the columns of their slots, or to 0 if they have none. */
    private void blend(double share, Block bySlot, Block rows) {
        Elementwise.scale(1 - share, rows);
        for (int i = 0; i < layout.views(); i++) {
            layout.addFromSlots(i, share, bySlot, layout.part(rows, i));
        }
    }
}
