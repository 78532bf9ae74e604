/** Decodes stored numbers into blocks of channels by samples, for every format alike. Not a public API. */
@NullMarked
package org.shica.formats.internal.signal;

import org.jspecify.annotations.NullMarked;
