/** The names, side files and selection of the Brain Imaging Data Structure. */
@NullMarked
package org.shica.formats.internal.bids;

import org.jspecify.annotations.NullMarked;
