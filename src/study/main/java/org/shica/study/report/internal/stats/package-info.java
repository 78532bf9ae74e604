/** The page of a model's statistics: what each test found in a component, in words and in plots. */
@NullMarked
package org.shica.study.report.internal.stats;

import org.jspecify.annotations.NullMarked;
