/** Bare calls of OpenBLAS, with none of the engine's code in them: what the machine can do. */
@NullMarked
package org.shica.perf.floor;

import org.jspecify.annotations.NullMarked;
