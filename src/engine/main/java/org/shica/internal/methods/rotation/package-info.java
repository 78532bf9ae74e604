/** The steps of the pooled method after its reduction: one rotation for all views, and noise from held-out time. */
@NullMarked
package org.shica.internal.methods.rotation;

import org.jspecify.annotations.NullMarked;
