/** How the resident worker hears from pyshica, reads its memory and answers it. Not a public API. */
@NullMarked
package org.shica.cli.internal.worker;

import org.jspecify.annotations.NullMarked;
