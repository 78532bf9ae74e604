package org.shica;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What work may use, and who watches it. Immutable. The threads and the executor never change a result's bits. */
public final class Resources {
    private static final Resources DEFAULTS = new Resources(0, null, (stage, done, total) -> {}, () -> false, 0, null);
    private static final long MIN_MEMORY = 16L << 20;

    private final int threads;
    private final @Nullable Executor executor;
    private final ProgressListener listener;
    private final BooleanSupplier cancellation;
    private final long maxMemory;
    private final @Nullable Path scratch;

    private Resources(
            int threads,
            @Nullable Executor executor,
            ProgressListener listener,
            BooleanSupplier cancellation,
            long maxMemory,
            @Nullable Path scratch) {
        this.threads = threads;
        this.executor = executor;
        this.listener = listener;
        this.cancellation = cancellation;
        this.maxMemory = maxMemory;
        this.scratch = scratch;
    }

    /** Returns the defaults: every processor and most of the free memory, both within a container's limits. */
    public static Resources defaults() {
        return DEFAULTS;
    }

    /** Returns a copy that works on at most this many threads, the caller's included. */
    public Resources threads(int count) {
        if (count < 1) {
            throw new InvalidInputException("Option 'threads' is " + count + ". Give 1 or more.");
        }
        return new Resources(count, executor, listener, cancellation, maxMemory, scratch);
    }

    /** Returns the thread budget. */
    public int threads() {
        return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
    }

    /**
     * Returns a copy that borrows its extra threads from an executor and starts none of its own. The calling thread
     * works too, so a busy executor slows the work but never blocks it.
     */
    public Resources executor(Executor helpers) {
        return new Resources(threads, helpers, listener, cancellation, maxMemory, scratch);
    }

    /** Returns the caller's executor, if one was given. */
    public Optional<Executor> executor() {
        return Optional.ofNullable(executor);
    }

    /** Returns a copy that reports progress. */
    public Resources listener(ProgressListener progress) {
        return new Resources(threads, executor, progress, cancellation, maxMemory, scratch);
    }

    /** Returns the progress listener. The default one does nothing. */
    public ProgressListener listener() {
        return listener;
    }

    /**
     * Returns a copy whose work ends in a {@link CancelledException} once the condition holds. Any working thread asks
     * it, once for each tile of samples. Interrupting the calling thread cancels too.
     */
    public Resources cancelWhen(BooleanSupplier condition) {
        return new Resources(threads, executor, listener, condition, maxMemory, scratch);
    }

    /** Returns whether cancellation has been asked for. */
    public boolean cancelled() {
        return cancellation.getAsBoolean();
    }

    /** Returns a copy that holds at most this many bytes of samples, and puts the rest in a scratch file. */
    public Resources maxMemory(long bytes) {
        if (bytes < MIN_MEMORY) {
            throw new InvalidInputException(
                    "Option 'max-memory' is " + bytes + " bytes, too little to work in. Give at least 16m.");
        }
        return new Resources(threads, executor, listener, cancellation, bytes, scratch);
    }

    /** Returns the memory limit in bytes, if one was given. */
    public OptionalLong maxMemory() {
        return maxMemory > 0 ? OptionalLong.of(maxMemory) : OptionalLong.empty();
    }

    /** Returns a copy that keeps scratch files in this folder. */
    public Resources scratch(Path folder) {
        return new Resources(threads, executor, listener, cancellation, maxMemory, folder);
    }

    /** Returns the folder for scratch files: by default the JVM's temporary folder. */
    public Path scratch() {
        return scratch != null ? scratch : Path.of(System.getProperty("java.io.tmpdir"));
    }
}
