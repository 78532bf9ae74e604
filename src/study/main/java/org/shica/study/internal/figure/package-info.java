/** The figures of the paper's experiments, and the numbers behind them. Not part of the API. */
@NullMarked
package org.shica.study.internal.figure;

import org.jspecify.annotations.NullMarked;
