package org.shica.internal.data;

import java.util.function.LongUnaryOperator;
import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * Samples that lie in native memory as the kernels' tiles, where BLAS can take them with no copy.
 *
 * @param index gives, for the first sample of a tile, where that tile starts in the values
 */
public record NativeTiles(NativeArray values, LongUnaryOperator index) {}
