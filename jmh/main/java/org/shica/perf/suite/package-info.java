/** What {@code jmh/run} measures, and the goals that each suite answers. */
@NullMarked
package org.shica.perf.suite;

import org.jspecify.annotations.NullMarked;
