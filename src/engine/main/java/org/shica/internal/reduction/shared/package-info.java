/** The shared reduction: filters on all channels whose outputs agree between views, tuned on held-out time. */
@NullMarked
package org.shica.internal.reduction.shared;

import org.jspecify.annotations.NullMarked;
