package org.shica.internal.reduction;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.heldout.Subsample;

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

    /** Returns the tests of what is shared. Takes all the views that were given. */
    public SharedCount.Tests tests(Subsample part, Executors given, long seed, Workers workers) {
        return new SharedCount.Tests(scalings(), given.only(inputs()), part, seed, workers);
    }

    List<ChannelScaling> scalings() {
        return views.stream().map(ViewReduction::scaling).toList();
    }

    public Presence presence() {
        return new Presence(
                samples(),
                views.stream()
                        .map(view -> view.statistics().centring().missing())
                        .toArray(BitSet[]::new));
    }
}
