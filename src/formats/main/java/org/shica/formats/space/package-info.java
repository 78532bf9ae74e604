/** Where the channels of a view lie: sensors, voxels or vertices. */
@NullMarked
package org.shica.formats.space;

import org.jspecify.annotations.NullMarked;
