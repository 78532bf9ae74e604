/** The members of a model file. Not a public API. */
@NullMarked
package org.shica.formats.internal.model;

import org.jspecify.annotations.NullMarked;
