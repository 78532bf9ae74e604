package org.shica.internal.methods.likelihood;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Progress;
import org.shica.internal.arithmetic.runtime.Events;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * Runs the solvers of one fit, reports their progress, and keeps its checkpoint. A fit is a fixed sequence of runs, so
 * resuming replays it: runs that had ended return at once, and the last one goes on from where it was.
 */
public final class SolverRunner {
    /** How often a checkpoint is written. The system property shica.checkpoint.millis changes it. */
    private static final String INTERVAL_PROPERTY = "shica.checkpoint.millis";

    private static final Duration INTERVAL = Duration.ofSeconds(5);

    private final @Nullable Checkpoint checkpoint;
    private final Workers workers;
    private final List<SolverState> states = new ArrayList<>();
    private final long intervalNanos = 1_000_000 * Long.getLong(INTERVAL_PROPERTY, INTERVAL.toMillis());
    private final boolean resumed;
    private long lastSaved = System.nanoTime();
    private int runs;

    public SolverRunner(@Nullable Checkpoint checkpoint, Workers workers) {
        this.checkpoint = checkpoint;
        this.workers = workers;
        if (checkpoint != null) {
            states.addAll(checkpoint.load());
        }
        resumed = !states.isEmpty();
    }

    public boolean resumed() {
        return resumed;
    }

    public SolverState run(String stage, Optimiser optimiser, Likelihood likelihood, SolverState from) {
        int run = runs++;
        if (run == states.size()) {
            states.add(from);
        }
        if (states.get(run).status() == SolverState.Status.RUNNING) {
            try (Events.Timed event = Events.stage(Progress.Stage.LIKELIHOOD, stage)) {
                states.set(run, optimiser.minimise(likelihood, states.get(run), state -> {
                    states.set(run, state);
                    saveIfDue();
                    workers.report(Progress.Stage.LIKELIHOOD, stage, state.iterations(), state.loss(), state.slope());
                }));
            }
        }
        if (run > 0 && run == states.size() - 1) {
            // Only the run that follows it uses a run's memory.
            states.set(run - 1, states.get(run - 1).withoutMemory());
        }
        return states.get(run);
    }

    /** Deletes the checkpoint of a fit that has ended well. */
    public void finish() {
        if (checkpoint != null) {
            checkpoint.delete();
        }
    }

    private void saveIfDue() {
        if (checkpoint != null && System.nanoTime() - lastSaved >= intervalNanos) {
            checkpoint.save(states);
            lastSaved = System.nanoTime();
        }
    }
}
