/** The lists of methods and reductions. */
@NullMarked
package org.shica.internal.registry;

import org.jspecify.annotations.NullMarked;
