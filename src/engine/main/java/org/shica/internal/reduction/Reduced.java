package org.shica.internal.reduction;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;

/**
 * The outcome of the reduction.
 *
 * @param views those that were not skipped
 * @param inputViews how many were given
 * @param covariance of the stacked whitened views, if the reduction gave it for free
 */
public record Reduced(
        List<ViewReduction> views,
        int inputViews,
        @Nullable Matrix covariance,
        List<Finding> findings,
        ReductionFit fit) {
    static Reduced alone(ViewReduction view, List<Finding> findings) {
        return new Reduced(List.of(view), 1, null, findings, new PrincipalFit(List.of()));
    }

    public int components() {
        return views.get(0).axes().rows();
    }

    public long samples() {
        return views.get(0).info().samples();
    }

    /** Returns each view's position among those that were given. */
    public int[] inputs() {
        return views.stream().mapToInt(ViewReduction::inputIndex).toArray();
    }

    public Presence presence() {
        return new Presence(
                samples(),
                views.stream()
                        .map(view -> view.statistics().centring().missing())
                        .toArray(BitSet[]::new));
    }
}
