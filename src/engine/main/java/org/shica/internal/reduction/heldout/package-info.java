/** The part of a study that is tested, and components on it from filters that have not seen it. */
@NullMarked
package org.shica.internal.reduction.heldout;

import org.jspecify.annotations.NullMarked;
