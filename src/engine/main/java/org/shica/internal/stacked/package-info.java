/** The rows of all views, one below the other, and the sums over them: on this machine, or on a cluster's executors. */
@NullMarked
package org.shica.internal.stacked;

import org.jspecify.annotations.NullMarked;
