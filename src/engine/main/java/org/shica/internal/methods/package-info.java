/** The methods, and what they take and return. */
@NullMarked
package org.shica.internal.methods;

import org.jspecify.annotations.NullMarked;
