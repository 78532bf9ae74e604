/** Masks, atlases and hemispheres: which parts of the brain are a view's channels. */
@NullMarked
package org.shica.formats.internal.region;

import org.jspecify.annotations.NullMarked;
