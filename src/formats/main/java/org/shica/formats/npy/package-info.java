/** Reads and writes whole NumPy arrays, and writes large ones block by block. */
@NullMarked
package org.shica.formats.npy;

import org.jspecify.annotations.NullMarked;
