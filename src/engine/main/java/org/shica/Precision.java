package org.shica;

/** The arithmetic of the products with the samples, which are most of a large fit. Models are always in double. */
public enum Precision {
    /** Double precision throughout. */
    DOUBLE,
    /** Iterates in single precision where that is faster, and ends in double. */
    MIXED,
    /** Ends in single precision too, and keeps long recordings in it, whatever their files hold. */
    SINGLE
}
