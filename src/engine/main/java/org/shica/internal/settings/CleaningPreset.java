package org.shica.internal.settings;

/** The values of {@link Settings#CLEAN}. */
public enum CleaningPreset {
    NONE,
    /** The usual steps for fMRI. */
    AUTO
}
