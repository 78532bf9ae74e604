package org.shica.internal.plan;

/** The values of {@link Settings#CLEAN}. */
public enum CleaningPreset {
    NONE,
    /** The usual steps for fMRI. */
    AUTO
}
