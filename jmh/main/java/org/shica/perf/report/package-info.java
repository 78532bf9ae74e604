/** Turns the stored runs into a page and its plots. */
@NullMarked
package org.shica.perf.report;

import org.jspecify.annotations.NullMarked;
