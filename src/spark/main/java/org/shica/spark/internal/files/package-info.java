/** Fits a study's files, which every executor must be able to read under the same paths. */
@NullMarked
package org.shica.spark.internal.files;

import org.jspecify.annotations.NullMarked;
