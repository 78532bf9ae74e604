package org.shica;

/** How Multiset CCA finds its p leading eigenvectors. */
public enum Eigensolver {
    /** {@link #DSYGVD}, unless many views make {@link #PARTIAL} faster. */
    AUTO,
    /** LAPACK's dense solver, whose cost grows with (mp)³. */
    DSYGVD,
    /** A block Krylov iteration. It falls back on {@link #DSYGVD} if its residuals are poor. */
    PARTIAL
}
