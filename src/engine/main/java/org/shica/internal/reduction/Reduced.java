package org.shica.internal.reduction;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The outcome of the reduction.
 *
 * @param views those that were not skipped
 * @param inputViews how many were given
 * @param covariance of the stacked whitened views, if the reduction gave it for free
 * @param shared what the shared reduction found, if that was the one
 * @param principal rows that never saw how the views line up in time, for the test of the components. A reduction that
 *     looks at that, and has no folds of its own, must give them
 */
public record Reduced(
        List<ViewReduction> views,
        int inputViews,
        @Nullable Matrix covariance,
        List<Finding> findings,
        @Nullable SharedOutputs shared,
        @Nullable Reduced principal) {
    public Reduced(List<ViewReduction> views, int inputViews, @Nullable Matrix covariance, List<Finding> findings) {
        this(views, inputViews, covariance, findings, null, null);
    }

    public int components() {
        return views.get(0).axes().rows();
    }

    public long samples() {
        return views.get(0).info().samples();
    }
}
