package org.shica.internal.model;

import java.util.BitSet;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * One view's unmixed samples on a stretch of time.
 *
 * @param values p × samples, 0 where they are missing
 */
public record OwnComponents(Matrix values, BitSet missing) {}
