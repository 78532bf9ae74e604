/** Whether views agree on time that a fit has not seen. */
@NullMarked
package org.shica.internal.heldout;

import org.jspecify.annotations.NullMarked;
