package org.shica.internal.reduction;

import java.util.List;
import java.util.function.Supplier;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.PrincipalFolds;
import org.shica.internal.reduction.heldout.Subsample;

/**
 * A reduction that is tested on principal axes, which never saw how the views line up in time.
 *
 * @param principal the views on such axes; none if the reduction's own rows are those
 */
record PrincipalFit(List<ViewReduction> principal) implements ReductionFit {
    @Override
    public Subsample part(Reduced reduced) {
        return Subsample.of(
                reduced.scalings(),
                (principal.isEmpty() ? reduced.views() : principal)
                        .get(0)
                        .axes()
                        .rows(),
                new Folds(reduced.samples())::span);
    }

    @Override
    public HeldOut heldOut(Subsample part, Supplier<Matrix[]> rows, Executors inputs, Workers workers) {
        return new PrincipalFolds(part, principal.isEmpty() ? rows.get() : part.read(principal, inputs), workers);
    }
}
