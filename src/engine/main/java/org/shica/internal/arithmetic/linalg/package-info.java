/** Dense matrices on the heap, for everything whose size does not grow with the number of samples. */
@NullMarked
package org.shica.internal.arithmetic.linalg;

import org.jspecify.annotations.NullMarked;
