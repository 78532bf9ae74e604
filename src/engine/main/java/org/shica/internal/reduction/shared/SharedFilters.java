package org.shica.internal.reduction.shared;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * The outcome of the shared reduction. All matrices are p × a view's rows.
 *
 * @param patterns a view's regression on its own outputs, or its shrunk regression on the mean of the other views'
 * @param outputs p × n for each view; none if they would be large, unless the views were sketched
 */
public record SharedFilters(Matrix[] filters, Matrix[] patterns, List<Matrix> outputs, SharedFit fit) {}
