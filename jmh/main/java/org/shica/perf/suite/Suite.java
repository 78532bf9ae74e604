package org.shica.perf.suite;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.shica.perf.result.Measurement;
import org.shica.perf.result.Run;

/** Measurements that are taken together and stored in one file. */
public interface Suite {
    /** Every suite, in the order of the goal table. */
    static List<Suite> all() {
        return List.of(
                new DefaultCost(),
                PeerComparison.ML,
                PeerComparison.J,
                new Forrest(),
                new WidePca(),
                new Film(),
                new SecondOrderFloor(),
                new PassFloor(),
                new KernelSpeed(),
                Sweep.SAMPLES,
                Sweep.VIEWS,
                Sweep.COMPONENTS,
                new Cohort(),
                new HeapPerPass(),
                new LiveLatency(),
                new PeakMemory(),
                new ColdStart(),
                new OutOfCore(),
                new WholeBrain());
    }

    String name();

    /** Returns whether it writes gigabytes of files, which takes minutes. A quick run then leaves it out unless named. */
    default boolean needsFiles() {
        return false;
    }

    /** Returns what the suite needs and does not have here. */
    default Optional<String> lacks(Setup setup) {
        return Optional.empty();
    }

    List<Measurement> measure(Setup setup) throws IOException, InterruptedException;

    List<Goal> goals(Run run);
}
