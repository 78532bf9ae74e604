/** The page that describes one fit: its verdict, and one class for each section. */
@NullMarked
package org.shica.study.report.internal.fit;

import org.jspecify.annotations.NullMarked;
