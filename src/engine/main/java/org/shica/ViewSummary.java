package org.shica;

import java.util.List;

/** What a fit would find in one view. Only shica implements this interface, and it may gain methods. */
public interface ViewSummary {
    /** Returns the number of directions that hold more than rounding noise; 0 if the view has no signal. */
    int rank();

    /** Returns the channels that never change. */
    List<Integer> flatChannels();

    /** Returns the channels that are NaN throughout. */
    List<Integer> emptyChannels();

    /** Returns the number of samples at which some other channel is NaN. */
    long missingSamples();
}
