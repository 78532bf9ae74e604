package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.List;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;

/** The other machines of a fit. This and {@link RemoteBlocks} are all that a back end implements. */
public interface Executors {
    /** Work for any one machine. */
    interface Task<T> extends Serializable {
        T run(Workers workers);
    }

    /** A large value, which work may capture at no cost. */
    interface Shared<T> extends Serializable {
        T get();
    }

    /** Opens some rows on any machine, until the owner closes. */
    interface Source extends Serializable {
        Samples open(Owner owner, Workers workers);
    }

    /** Some rows of a stack, at all times. */
    record Band(int height, Source source) implements Serializable {}

    /**
     * What does the arithmetic on one machine.
     *
     * @param notes why any fast path is off there
     */
    record Machine(String name, String backend, List<String> notes) implements Serializable {}

    /** Runs the tasks, and returns their results in order. */
    <T> List<T> each(List<Task<T>> tasks);

    /** Runs the tasks, and merges their results, of about {@code size} values each, in order. */
    <T> T sum(List<Task<T>> tasks, RemoteBlocks.Merge<T> merge, long size);

    /** Sends a value to each machine once, for all tasks there, until the owner closes. */
    <T> Shared<T> share(T value, Owner owner);

    /** Reads each band on one machine, and regroups them all by time, in single precision if that is asked for. */
    RemoteBlocks stack(List<Band> bands, long samples, boolean single);

    /** Returns those that have answered so far. */
    List<Machine> machines();
}
