package org.shica.internal.arithmetic.runtime;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.shica.CancelledException;
import org.shica.Progress;
import org.shica.Resources;
import org.shica.internal.arithmetic.linalg.Minimiser;

/**
 * Spreads numbered tasks over the thread that made this object and some helpers. Callers cut their work by its shape
 * alone and sums are taken in the tasks' order, so the number of threads never changes a bit.
 */
public final class Workers {
    /** Waking a thread takes about as long as this many operations. */
    private static final double MIN_PARALLEL_FLOPS = 4e6;

    /** A helper waits this long for the next pass, which comes sooner than a sleeping thread wakes. */
    private static final long LINGER_NANOS = 150_000;

    private final Resources resources;
    private final Memory memory;
    private final int threads;
    private final Thread owner;
    private final boolean quiet;
    private final AtomicInteger helpers = new AtomicInteger();
    private volatile @Nullable Job current;

    /** One of the numbered tasks. No two run at once with the same slot, which is below {@link #threads}. */
    public interface Task {
        void run(int index, int slot);
    }

    /** One term of a sum: it adds its part to an array of zeros. */
    public interface Term {
        void addTo(double[] partial, int index, int slot);
    }

    private static final class SharedPool {
        static final Executor THREADS =
                new ThreadPoolExecutor(0, Integer.MAX_VALUE, 5, TimeUnit.SECONDS, new SynchronousQueue<>(), work -> {
                    Thread thread = new Thread(null, work, "shica-worker", 4 << 20, false);
                    thread.setDaemon(true);
                    return thread;
                });
    }

    public Workers(Resources resources) {
        this(resources, new Memory(resources), resources.threads(), Thread.currentThread(), false);
    }

    private Workers(Resources resources, Memory memory, int threads, Thread owner, boolean quiet) {
        this.memory = memory;
        this.resources = resources;
        this.threads = threads;
        this.owner = owner;
        this.quiet = quiet;
    }

    public Resources resources() {
        return resources;
    }

    public Memory memory() {
        return memory;
    }

    public int threads() {
        return threads;
    }

    /** Returns workers for use inside a task: one thread and no progress, but the same cancellation. */
    public Workers serial() {
        return new Workers(resources, memory, 1, owner, true);
    }

    /** Returns these workers if work of this many operations repays waking a thread, or else serial ones. */
    public Workers forWork(double flops) {
        return flops < MIN_PARALLEL_FLOPS ? serial() : this;
    }

    public void checkCancelled() {
        if (owner.isInterrupted() || resources.cancelled()) {
            throw new CancelledException();
        }
    }

    /** Tells the listener, if this is the owner's thread. An empty stage is not worth telling. */
    public void report(String stage, long done, long total) {
        if (!stage.isEmpty() && isHeard()) {
            resources
                    .listener()
                    .progress(new Progress(Stopwatch.current(), stage, done, total, Double.NaN, Double.NaN));
        }
    }

    /** Tells the flight recorder of a solver's iteration, and the listener too if this is the owner's thread. */
    public void report(Progress.Stage stage, String text, int iteration, double loss, double gradient) {
        Progress step = new Progress(stage, text, iteration, 0, loss, gradient);
        Events.iteration(step);
        if (isHeard()) {
            resources.listener().progress(step);
        }
    }

    /** Runs a minimiser as a stage: it reports each iteration, and can be cancelled. */
    public <P extends Minimiser.Point<P>> Minimiser<P> minimise(
            Progress.Stage stage, String text, Minimiser<P> minimiser, int maxIterations) {
        try (Events.Timed event = Events.stage(stage, text)) {
            return minimiser.run(maxIterations, iteration -> {
                checkCancelled();
                report(stage, text, iteration, minimiser.point().loss(), minimiser.largestSlope());
            });
        }
    }

    /** Runs tasks 0 to count − 1. If some fail, the first one's exception is thrown once none is running. */
    public void forEach(String stage, int count, Task task) {
        Job job = new Job(count, Math.min(threads, count), (index, slot) -> {
            checkCancelled();
            report(stage, index, count);
            task.run(index, slot);
        });
        boolean shared = threads > 1 && count > 1;
        if (shared) {
            current = job;
        }
        try (Events.Timed event = Events.part(stage)) {
            do {
                if (shared) {
                    recruit(job);
                }
            } while (job.runNext(0));
            job.finish();
        }
        current = null;
        report(stage, count, count);
    }

    /** Runs the tasks one after another on this thread, so that each can use these workers itself. */
    public void inTurn(String stage, int count, Task task) {
        try (Events.Timed event = Events.part(stage)) {
            for (int index = 0; index < count; index++) {
                checkCancelled();
                report(stage, index, count);
                task.run(index, 0);
            }
        }
        report(stage, count, count);
    }

    /** Returns the sum of terms 0 to count − 1, each an array of this length, added in that order. */
    public double[] sum(String stage, int count, int length, Term term) {
        OrderedSum sum = new OrderedSum(length, threads);
        forEach(stage, count, (index, slot) -> {
            boolean added = false;
            try {
                double[] partial = sum.begin(index);
                if (partial != null) {
                    term.addTo(partial, index, slot);
                    sum.commit(index, partial);
                }
                added = true;
            } finally {
                if (!added) {
                    sum.abandon();
                }
            }
        });
        return sum.total();
    }

    private boolean isHeard() {
        return !quiet && Thread.currentThread().equals(owner);
    }

    private void recruit(Job job) {
        while (helpers.get() < job.wantedHelpers()) {
            helpers.incrementAndGet();
            try {
                resources.executor().orElseGet(() -> SharedPool.THREADS).execute(this::help);
            } catch (RejectedExecutionException busy) {
                // The place stays taken, so the owner does this share of the work and does not ask again.
                return;
            }
        }
    }

    private void help() {
        if (Thread.currentThread().equals(owner)) {
            // An executor that runs tasks on the caller's thread adds nothing.
            return;
        }
        Job served = null;
        long idleSince = System.nanoTime();
        while (true) {
            // The clock comes first: a helper that lost its core for a while must look for a job before it leaves.
            boolean late = System.nanoTime() - idleSince >= LINGER_NANOS;
            Job job = current;
            if (job != null && !job.equals(served)) {
                job.assist();
                served = job;
                idleSince = System.nanoTime();
            } else if (late) {
                break;
            } else {
                Thread.onSpinWait();
            }
        }
        helpers.decrementAndGet();
    }
}
