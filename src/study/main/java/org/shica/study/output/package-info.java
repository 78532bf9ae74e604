/** Writes the files of a fit: sources, model, summary, report and maps. Start at {@code FitOutputs}. */
@NullMarked
package org.shica.study.output;

import org.jspecify.annotations.NullMarked;
