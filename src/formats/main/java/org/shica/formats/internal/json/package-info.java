/** Writes and reads the small JSON documents that describe results. */
@NullMarked
package org.shica.formats.internal.json;

import org.jspecify.annotations.NullMarked;
