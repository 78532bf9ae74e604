/** The commands behind {@code jmh/run} and {@code jmh/check}. */
@NullMarked
package org.shica.perf;

import org.jspecify.annotations.NullMarked;
