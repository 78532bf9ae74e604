package org.shica.internal.fit.backend;

import java.io.Serializable;
import java.util.List;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.rows.Executors;

/** The other machines of a fit. This and {@link RemoteBlocks} are all that a back end implements. */
public interface Scheduler {
    /** Work for any one machine. */
    interface Task<T> extends Serializable {
        T run(Workers workers);
    }

    /** Opens some rows on any machine, until the owner closes. */
    interface Source extends Serializable {
        Samples open(Owner owner, Workers workers);
    }

    /** Some rows of a stack, at all times. */
    record Band(int height, Source source) implements Serializable {}

    /** Runs the tasks, and returns their results in order. */
    <T> List<T> each(List<Task<T>> tasks);

    /** Reads each band on one machine, and regroups them all by time, in single precision if that is asked for. */
    RemoteBlocks stack(List<Band> bands, long samples, boolean single);

    /** Returns those that have answered so far. */
    List<Executors.Machine> machines();
}
