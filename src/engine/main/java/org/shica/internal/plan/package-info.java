/** The options of a fit, and the routes that it will take. */
@NullMarked
package org.shica.internal.plan;

import org.jspecify.annotations.NullMarked;
