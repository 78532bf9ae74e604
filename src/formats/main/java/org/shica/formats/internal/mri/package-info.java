/** NIfTI, CIFTI and GIFTI. Not a public API. */
@NullMarked
package org.shica.formats.internal.mri;

import org.jspecify.annotations.NullMarked;
