/** The npy header and the zip directory of npz files. Not a public API. */
@NullMarked
package org.shica.formats.internal.numpy;

import org.jspecify.annotations.NullMarked;
