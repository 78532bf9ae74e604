/** Fits and transforms DataFrames: a row is a sample, and each view is a column of vectors. */
@NullMarked
package org.shica.spark.internal.rows;

import org.jspecify.annotations.NullMarked;
