/** The whitened views as solvers see them, wherever their samples are kept. */
@NullMarked
package org.shica.internal.reduction.whitened;

import org.jspecify.annotations.NullMarked;
