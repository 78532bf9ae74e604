/** From each view's channels to a few whitened rows. */
@NullMarked
package org.shica.internal.reduction;

import org.jspecify.annotations.NullMarked;
