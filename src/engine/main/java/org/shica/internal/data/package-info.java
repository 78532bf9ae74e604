/** Where samples are kept, and how blocks of them are read. */
@NullMarked
package org.shica.internal.data;

import org.jspecify.annotations.NullMarked;
