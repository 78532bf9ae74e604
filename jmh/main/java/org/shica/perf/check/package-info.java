/** The regression check. */
@NullMarked
package org.shica.perf.check;

import org.jspecify.annotations.NullMarked;
