/** The commands and their options. Nothing here is meant to be called from Java. */
@NullMarked
package org.shica.cli;

import org.jspecify.annotations.NullMarked;
