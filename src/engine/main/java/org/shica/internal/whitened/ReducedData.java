package org.shica.internal.whitened;

import java.util.Optional;
import org.shica.internal.data.Presence;
import org.shica.internal.moments.Moments;
import org.shica.internal.pass.DataPass;

/** m centred, whitened views of p rows each, stacked. Missing samples read as 0. One thread uses it at a time. */
public interface ReducedData extends DataPass {
    long samples();

    Presence presence();

    Moments moments();

    /** Returns how often the samples have been read through since the reduction. A part of them counts in part. */
    double passes();

    /** Returns where the samples are kept, for the diagnostics. */
    String storage();

    /** Returns these data with their samples at hand, if they are on this machine. */
    Optional<LocalData> local();

    default int views() {
        return moments().views();
    }

    default int components() {
        return moments().components();
    }
}
