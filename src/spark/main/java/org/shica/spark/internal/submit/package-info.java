/** The application that spark-submit runs. */
@NullMarked
package org.shica.spark.internal.submit;

import org.jspecify.annotations.NullMarked;
