/** The steps of ShICA-J, which need nothing but second moments. */
@NullMarked
package org.shica.internal.secondorder;

import org.jspecify.annotations.NullMarked;
