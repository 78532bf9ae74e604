/** Judges a fit: which components the data tell apart, which are stable, and which views share little. */
@NullMarked
package org.shica.internal.trust;

import org.jspecify.annotations.NullMarked;
