/** The likelihood of ShICA-ML and its two solvers, which see the data only through passes. */
@NullMarked
package org.shica.internal.likelihood;

import org.jspecify.annotations.NullMarked;
