/** Tests on held-out data, the choices that rest on them, and the verdict. */
@NullMarked
package org.shica.internal.assessment;

import org.jspecify.annotations.NullMarked;
