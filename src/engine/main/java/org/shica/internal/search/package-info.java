/** What ShICA-ML does around its solver: a quick first approach, learned densities, and other starts. */
@NullMarked
package org.shica.internal.search;

import org.jspecify.annotations.NullMarked;
