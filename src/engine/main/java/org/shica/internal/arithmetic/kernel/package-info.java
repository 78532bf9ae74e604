/** The arithmetic on one tile of samples, on the Vector API, each kernel with a scalar twin. */
@NullMarked
package org.shica.internal.arithmetic.kernel;

import org.jspecify.annotations.NullMarked;
