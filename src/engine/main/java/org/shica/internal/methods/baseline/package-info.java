/** The methods that ShICA is compared with. */
@NullMarked
package org.shica.internal.methods.baseline;

import org.jspecify.annotations.NullMarked;
