/** Runs work on the executors, and brings its results and its errors back in a fixed order. */
@NullMarked
package org.shica.spark.internal.cluster;

import org.jspecify.annotations.NullMarked;
