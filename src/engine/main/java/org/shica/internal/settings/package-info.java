/** The options of a fit: their names, defaults and valid values. */
@NullMarked
package org.shica.internal.settings;

import org.jspecify.annotations.NullMarked;
