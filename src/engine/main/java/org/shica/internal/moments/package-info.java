/** Second moments of the views: how they are summed, and what solvers may ask of them. */
@NullMarked
package org.shica.internal.moments;

import org.jspecify.annotations.NullMarked;
