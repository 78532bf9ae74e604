/** Studies with a known answer, and the measure of how well a fit found it. */
@NullMarked
package org.shica.simulation;

import org.jspecify.annotations.NullMarked;
