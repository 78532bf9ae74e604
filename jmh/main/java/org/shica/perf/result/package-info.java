/** What was measured, where and when, and its JSON. */
@NullMarked
package org.shica.perf.result;

import org.jspecify.annotations.NullMarked;
