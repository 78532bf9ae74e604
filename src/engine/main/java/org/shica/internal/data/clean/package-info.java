/** Finds each view's means, gaps and dead channels, refuses bad values, and reads the view without them. */
@NullMarked
package org.shica.internal.data.clean;

import org.jspecify.annotations.NullMarked;
