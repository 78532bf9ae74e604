/** Regularises a fit, and chooses from the data how strongly, and how many components it takes. */
@NullMarked
package org.shica.internal.selection;

import org.jspecify.annotations.NullMarked;
