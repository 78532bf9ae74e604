/** Choices about how recordings are lined up in time. */
@NullMarked
package org.shica.formats.time;

import org.jspecify.annotations.NullMarked;
