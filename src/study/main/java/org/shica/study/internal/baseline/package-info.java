/** The methods that the paper compares ShICA with. Reach them by name, through {@code Shica.method}. */
@NullMarked
package org.shica.study.internal.baseline;

import org.jspecify.annotations.NullMarked;
