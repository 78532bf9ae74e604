/** The fitted model: its state, which a model file stores field by field, and what it does with new data. */
@NullMarked
package org.shica.internal.model;

import org.jspecify.annotations.NullMarked;
