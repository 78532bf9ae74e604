/** ShICA-ML's loss and its descents, learned densities, restarts and checkpoints. */
@NullMarked
package org.shica.internal.methods.likelihood;

import org.jspecify.annotations.NullMarked;
