/** Delimited text as people save it. Not a public API. */
@NullMarked
package org.shica.formats.internal.text;

import org.jspecify.annotations.NullMarked;
