/** What every report is made of: escaped markup, charts as data, and the scripts that draw them. */
@NullMarked
package org.shica.study.report.internal.page;

import org.jspecify.annotations.NullMarked;
