/** FIF, EDF, BDF, BrainVision and EEGLAB. Not a public API. */
@NullMarked
package org.shica.formats.internal.eeg;

import org.jspecify.annotations.NullMarked;
