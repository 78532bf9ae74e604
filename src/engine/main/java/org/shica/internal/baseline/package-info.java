/** The methods that ShICA is compared with. */
@NullMarked
package org.shica.internal.baseline;

import org.jspecify.annotations.NullMarked;
