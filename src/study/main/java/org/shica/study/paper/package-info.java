/** The experiments of the paper that introduced Shared ICA (Richard et al., 2021). Start at {@code Reproduction}. */
@NullMarked
package org.shica.study.paper;

import org.jspecify.annotations.NullMarked;
