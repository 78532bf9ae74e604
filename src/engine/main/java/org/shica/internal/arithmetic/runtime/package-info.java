/** What work runs on: threads, memory, cancellation and the clock. */
@NullMarked
package org.shica.internal.arithmetic.runtime;

import org.jspecify.annotations.NullMarked;
