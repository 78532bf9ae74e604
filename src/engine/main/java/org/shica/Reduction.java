package org.shica;

/** How each view is brought down from its channels to p dimensions. */
public enum Reduction {
    /** Each view's own leading principal axes. */
    PCA,
    /** The shared response model's orthonormal bases, which favour what the views have in common. */
    SRM,
    /** The directions among all channels on which the views agree, with a tie and a ridge chosen on held-out time. */
    SHARED
}
