/** What work runs on: threads, memory, cancellation and the clock. */
@NullMarked
package org.shica.internal.runtime;

import org.jspecify.annotations.NullMarked;
