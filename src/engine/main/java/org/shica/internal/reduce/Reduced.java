package org.shica.internal.reduce;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.internal.linalg.Matrix;

/**
 * The outcome of the reduction.
 *
 * @param views those that were not skipped
 * @param inputViews how many were given
 * @param covariance of the stacked whitened views, if the reduction gave it for free
 */
public record Reduced(
        List<ViewReduction> views, int inputViews, @Nullable Matrix covariance, List<Finding> findings) {
    public int components() {
        return views.get(0).axes().rows();
    }

    public long samples() {
        return views.get(0).info().samples();
    }
}
