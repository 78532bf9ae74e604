/** The JMH benchmarks. Each method's name is unique, and is its name in the results. */
@NullMarked
package org.shica.perf.benchmark;

import org.jspecify.annotations.NullMarked;
