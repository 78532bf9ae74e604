package org.shica;

/** How channels are scaled before the reduction. The model's matrices are always in the data's own units. */
public enum Standardization {
    /** One scale for each sensor type, in views that name more than one type. */
    TYPE,
    /** Every channel to unit variance. */
    CHANNEL,
    /** No scaling. */
    NONE
}
