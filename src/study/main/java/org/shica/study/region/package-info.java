/** A fit for each region of a brain: the labels of an atlas, or searchlights. */
@NullMarked
package org.shica.study.region;

import org.jspecify.annotations.NullMarked;
