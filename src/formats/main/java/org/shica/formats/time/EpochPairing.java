package org.shica.formats.time;

/** How the epochs of different subjects are put side by side. */
public enum EpochPairing {
    /** By their events, in the order of the events' codes. An epoch that a subject lacks is missing. */
    MATCH,
    /** As the mean of each condition, in the order of the events' codes. */
    AVERAGE,
    /** In the order of each file, whatever their events. */
    AS_STORED
}
