/** Summaries and matchings that the evaluation and the experiments share. Not part of the API. */
@NullMarked
package org.shica.study.internal.statistics;

import org.jspecify.annotations.NullMarked;
