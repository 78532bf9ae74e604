package org.shica.perf.check;

import java.io.IOException;

/** What a build is compared with. */
@FunctionalInterface
public interface Baseline {
    /** Returns the stored figures, or measures them afresh on each call. */
    Snapshot take() throws IOException, InterruptedException;
}
