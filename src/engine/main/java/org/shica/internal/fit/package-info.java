/** A fit from end to end: reduce, estimate, and assemble the model. */
@NullMarked
package org.shica.internal.fit;

import org.jspecify.annotations.NullMarked;
