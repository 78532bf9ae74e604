/** The fused pass: the one way in which a solver touches the samples, in memory, on disk or on a cluster. */
@NullMarked
package org.shica.internal.data.pass;

import org.jspecify.annotations.NullMarked;
