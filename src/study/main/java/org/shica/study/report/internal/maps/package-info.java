/** Spatial maps: each view's and the group's, and how they are laid out as a scalp, as slices or as bars. */
@NullMarked
package org.shica.study.report.internal.maps;

import org.jspecify.annotations.NullMarked;
