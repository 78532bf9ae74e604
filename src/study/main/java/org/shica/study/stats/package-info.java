/** Tests a fitted model's components: against the stimulus, between subjects and in space. Start at {@code Statistics}. */
@NullMarked
package org.shica.study.stats;

import org.jspecify.annotations.NullMarked;
