/** Reads studies from files, and writes models, sources and maps. {@link org.shica.formats.Study} is the way in. */
@NullMarked
package org.shica.formats;

import org.jspecify.annotations.NullMarked;
