/** Subjects who are early or late: finding their lags, and moving them. */
@NullMarked
package org.shica.internal.data.time;

import org.jspecify.annotations.NullMarked;
