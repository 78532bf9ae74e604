package org.shica.perf.check;

import java.io.IOException;
import java.util.List;
import org.shica.perf.result.Machine;

/** A build whose figures can be measured. */
public interface Build {
    Machine machine();

    /** Returns the figures that need no clock. */
    List<Figure> counts() throws IOException, InterruptedException;

    /** Returns the times. A second run warms up for longer, in case a busy machine delayed the JIT compiler. */
    List<Figure> times(boolean second) throws IOException, InterruptedException;
}
