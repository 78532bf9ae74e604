package org.shica.internal.arithmetic.runtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One workspace for each slot of some {@link Workers}, made when first used. */
public final class PerThread<T> implements AutoCloseable {
    private final List<@Nullable T> workspaces;
    private final Supplier<T> maker;
    private final Consumer<T> closer;

    /** For workspaces on the heap. */
    public PerThread(Workers workers, Supplier<T> maker) {
        this(workers, maker, workspace -> {});
    }

    public PerThread(Workers workers, Supplier<T> maker, Consumer<T> closer) {
        this.workspaces = new ArrayList<>(Collections.nCopies(workers.threads(), null));
        this.maker = maker;
        this.closer = closer;
    }

    public T get(int slot) {
        T workspace = workspaces.get(slot);
        if (workspace == null) {
            workspace = maker.get();
            workspaces.set(slot, workspace);
        }
        return workspace;
    }

    @Override
    public void close() {
        for (T workspace : workspaces) {
            if (workspace != null) {
                closer.accept(workspace);
            }
        }
        Collections.fill(workspaces, null);
    }
}
