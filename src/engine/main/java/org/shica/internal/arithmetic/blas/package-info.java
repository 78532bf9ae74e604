/** Native memory and the checked calls into BLAS and LAPACK. No pointer leaves this package. */
@NullMarked
package org.shica.internal.arithmetic.blas;

import org.jspecify.annotations.NullMarked;
