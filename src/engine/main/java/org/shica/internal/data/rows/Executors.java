package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.SelectedSamples;
import org.shica.internal.data.Stretches;
import org.shica.internal.plan.Plan;

/**
 * A study's views, with the machines that read them: this one, or a cluster's. All work on whole views goes through
 * here, so whatever it captures must be serialisable.
 */
public interface Executors {
    /** Work on one view. */
    interface Task<T> extends Serializable {
        T run(ViewSource view, Workers workers);
    }

    /** Makes one view of another. */
    interface Step extends UnaryOperator<ViewSource>, Serializable {}

    /** Opens a view as rows, until the owner closes. */
    interface Rows extends Serializable {
        Samples of(ViewSource view, Owner owner, Workers workers);
    }

    /** What one view adds to a stack. */
    record Band(int height, Rows rows) implements Serializable {
        /** Returns the task that reads some of its samples to the heap. */
        public Task<Matrix> read(Stretches samples) {
            return (view, workers) -> {
                try (Owner owner = new Owner()) {
                    Matrix part = new Matrix(height, Math.toIntExact(samples.samples()));
                    new SelectedSamples(rows.of(view, owner, workers), height, samples)
                            .read(0, part.columns(), part.data(), part.columns());
                    return part;
                }
            };
        }
    }

    /**
     * What does the arithmetic on another machine.
     *
     * @param notes why any fast path is off there
     */
    record Machine(String name, String backend, List<String> notes) implements Serializable {}

    /** Returns the views, as this machine can read them. */
    List<ViewSource> views();

    Plan.Placement placement();

    /** Runs each view's task, and returns the results in order. */
    <T> List<T> each(String stage, IntFunction<Task<T>> tasks);

    /** Returns some of the views. */
    Executors only(int[] which);

    /** Returns the views after a step. */
    default Executors through(Step step) {
        return throughEach(i -> step);
    }

    /** Returns the views, each after a step of its own. */
    Executors throughEach(IntFunction<Step> steps);

    /**
     * Keeps a band of each view, one below the other, until the owner closes.
     *
     * @param tile how many samples should lie together
     * @param single whether they are rounded to single precision
     */
    StackedRows stack(String stage, List<Band> bands, int tile, boolean single, Owner owner);

    /** Does the same for rows that are passed over only once, and so need not be kept. */
    default StackedRows stream(String stage, List<Band> bands, int tile, boolean single, Owner owner) {
        return stack(stage, bands, tile, single, owner);
    }

    /** Returns the other machines that have answered so far. */
    List<Machine> machines();

    default List<ViewInfo> infos() {
        return views().stream().map(ViewSource::info).toList();
    }
}
