/** Bytes in files, in memory and in compressed streams, and the errors of reaching them. Not a public API. */
@NullMarked
package org.shica.formats.internal.io;

import org.jspecify.annotations.NullMarked;
