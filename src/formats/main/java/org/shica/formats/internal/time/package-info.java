/** Lines recordings up in time: pauses, bad spans, epochs, events, windows and rates. Not a public API. */
@NullMarked
package org.shica.formats.internal.time;

import org.jspecify.annotations.NullMarked;
