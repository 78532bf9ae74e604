/** Whitened samples that are cached on the executors, as the engine's optimiser sees them. */
@NullMarked
package org.shica.spark.internal.blocks;

import org.jspecify.annotations.NullMarked;
