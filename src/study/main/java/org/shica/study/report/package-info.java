/** Results as one self-contained web page. A fit's page is written by {@code org.shica.study.output.FitOutputs}. */
@NullMarked
package org.shica.study.report;

import org.jspecify.annotations.NullMarked;
