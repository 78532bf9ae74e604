package org.shica.internal.reduction.shared;

import java.util.OptionalDouble;
import org.shica.Eigensolver;

/**
 * What the shared reduction is asked for.
 *
 * @param tie empty to choose it by held-out time
 * @param ridge the same
 * @param mapsFromOthers whether a view's patterns are to predict it from the other views, and not from itself
 * @param singlePrecision whether a large problem may be solved in single precision
 */
public record SharedRequest(
        int components,
        OptionalDouble tie,
        OptionalDouble ridge,
        boolean mapsFromOthers,
        Eigensolver eigensolver,
        boolean singlePrecision,
        long seed) {}
