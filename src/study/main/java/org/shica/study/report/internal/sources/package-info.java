/** Summaries of the shared sources that are made in one pass and do not grow with the number of samples. */
@NullMarked
package org.shica.study.report.internal.sources;

import org.jspecify.annotations.NullMarked;
