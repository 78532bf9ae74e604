/** Compares methods on recordings whose true sources are unknown. Start at {@code Evaluation}. */
@NullMarked
package org.shica.study.evaluation;

import org.jspecify.annotations.NullMarked;
