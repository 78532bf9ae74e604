/** The data that benchmarks work on, and the engine made ready for them. */
@NullMarked
package org.shica.perf.workload;

import org.jspecify.annotations.NullMarked;
