package org.shica.internal.data;

import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import org.shica.internal.arithmetic.blas.NativeArray;

/**
 * Samples that lie in native memory as the kernels' tiles, where BLAS can take them with no copy. Both functions take
 * the first sample of a tile.
 *
 * @param index where the tile starts in its values
 */
public record NativeTiles(LongFunction<NativeArray> values, LongUnaryOperator index) {}
