/** Ways to take a measurement: JMH, other processes, and the heap's counter. */
@NullMarked
package org.shica.perf.measure;

import org.jspecify.annotations.NullMarked;
