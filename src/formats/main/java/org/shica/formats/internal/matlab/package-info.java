/** MAT files of every version since 5. Not a public API. */
@NullMarked
package org.shica.formats.internal.matlab;

import org.jspecify.annotations.NullMarked;
