/** HDF5 datasets. Not a public API. */
@NullMarked
package org.shica.formats.internal.hdf5;

import org.jspecify.annotations.NullMarked;
