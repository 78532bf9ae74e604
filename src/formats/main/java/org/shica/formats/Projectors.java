package org.shica.formats;

/** What to do with projectors that a recording stores but has not applied. */
public enum Projectors {
    /** Removes their patterns from the good channels that are kept, as MNE does. */
    APPLY,
    /** Reads the samples as they are stored. */
    IGNORE
}
