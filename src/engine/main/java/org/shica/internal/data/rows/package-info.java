/** All views' rows side by side in time, here or on executors, and the sums over them. */
@NullMarked
package org.shica.internal.data.rows;

import org.jspecify.annotations.NullMarked;
