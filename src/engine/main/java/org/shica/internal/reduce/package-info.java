/** Brings each view from its channels to p whitened dimensions, and never keeps one that holds only rounding. */
@NullMarked
package org.shica.internal.reduce;

import org.jspecify.annotations.NullMarked;
