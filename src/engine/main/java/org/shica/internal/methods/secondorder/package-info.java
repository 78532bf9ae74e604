/** The steps of ShICA-J, which need nothing but second moments. */
@NullMarked
package org.shica.internal.methods.secondorder;

import org.jspecify.annotations.NullMarked;
