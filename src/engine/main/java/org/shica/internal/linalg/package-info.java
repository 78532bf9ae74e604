/** Dense matrices on the heap, for everything whose size does not grow with the number of samples. */
@NullMarked
package org.shica.internal.linalg;

import org.jspecify.annotations.NullMarked;
