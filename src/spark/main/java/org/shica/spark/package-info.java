/** Shared ICA as a stage of a Spark ML pipeline: {@link org.shica.spark.SharedIca} and the model that it fits. */
@NullMarked
package org.shica.spark;

import org.jspecify.annotations.NullMarked;
