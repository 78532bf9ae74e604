/** The measurements and the saved file behind {@code shica bench}. */
@NullMarked
package org.shica.cli.internal.bench;

import org.jspecify.annotations.NullMarked;
