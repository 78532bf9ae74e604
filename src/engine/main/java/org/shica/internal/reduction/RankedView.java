package org.shica.internal.reduction;

/** A view whose channels have been screened, before the number of components is settled. */
public interface RankedView {
    ChannelScaling scaling();

    /** Returns the rank, or as many directions as were looked for if that is less. */
    int rank();
}
