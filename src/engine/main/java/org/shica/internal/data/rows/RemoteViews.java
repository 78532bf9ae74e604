package org.shica.internal.data.rows;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;

/**
 * Views that a cluster's executors can open, as this machine can. They pass through a fit as any views do, and a step
 * that would read them whole asks {@link #of} whether it can send its work to them.
 */
public final class RemoteViews {
    private final List<View> views;
    private final Executors executors;

    /** Opens a view on any machine, until the owner closes. */
    public interface Opener extends Serializable {
        ViewSource open(Owner owner);
    }

    /** Work on one view. */
    public interface Task<T> extends Serializable {
        T run(ViewSource view, Workers workers);
    }

    /** Makes one view of another. */
    public interface Step extends UnaryOperator<ViewSource>, Serializable {}

    /** Opens a view as rows, until the owner closes. */
    public interface Rows extends Serializable {
        Samples of(ViewSource view, Owner owner, Workers workers);
    }

    private interface Reading {
        ViewSource source();
    }

    private record Description(ViewInfo info, long bytesWhileOpen) implements Serializable {
        static Description of(ViewSource view) {
            return new Description(view.info(), view.bytesWhileOpen());
        }
    }

    private record View(Description description, Reading here, Opener opener, Executors executors)
            implements ViewSource {
        @Override
        public ViewInfo info() {
            return description.info;
        }

        @Override
        public long bytesWhileOpen() {
            return description.bytesWhileOpen;
        }

        @Override
        public ViewReader open() {
            return here.source().open();
        }
    }

    private RemoteViews(List<View> views) {
        this.views = views;
        executors = views.get(0).executors;
    }

    /** Returns the view, with the way in which these executors open it. */
    public static ViewSource view(ViewSource here, Opener opener, Executors executors) {
        return new View(Description.of(here), () -> here, opener, executors);
    }

    /** Returns these views if executors can open them all. */
    public static Optional<RemoteViews> of(List<ViewSource> views) {
        return !views.isEmpty() && views.stream().allMatch(View.class::isInstance)
                ? Optional.of(
                        new RemoteViews(views.stream().map(View.class::cast).toList()))
                : Optional.empty();
    }

    /** Runs each view's task on the executors if they can open the views, and otherwise here, one after another. */
    public static <T> List<T> inTurn(
            String stage, List<ViewSource> views, Workers workers, IntFunction<Task<T>> tasks) {
        return of(views)
                .map(remote -> remote.each(tasks))
                .orElseGet(() -> IntStream.range(0, views.size())
                        .mapToObj(i -> {
                            workers.report(stage, i, views.size());
                            return tasks.apply(i).run(views.get(i), workers);
                        })
                        .toList());
    }

    public Executors executors() {
        return executors;
    }

    /** Runs each view's task on an executor, and returns the results in order. */
    public <T> List<T> each(IntFunction<Task<T>> tasks) {
        return executors.each(opened(tasks));
    }

    /** Does the same, and merges the results, of about {@code size} values each, on their way back. */
    public <T> T sum(IntFunction<Task<T>> tasks, RemoteBlocks.Merge<T> merge, long size) {
        return executors.sum(opened(tasks), merge, size);
    }

    /** Returns the views after a step, which this machine takes only if it comes to read one. */
    public List<ViewSource> through(Step step) {
        List<Description> after = each(i -> (view, workers) -> Description.of(step.apply(view)));
        return IntStream.range(0, views.size())
                .<ViewSource>mapToObj(i -> {
                    Reading here = views.get(i).here;
                    Opener opener = views.get(i).opener;
                    return new View(
                            after.get(i),
                            () -> step.apply(here.source()),
                            owner -> step.apply(opener.open(owner)),
                            executors);
                })
                .toList();
    }

    /**
     * Stacks rows of each view on the executors, until the owner closes.
     *
     * @param single whether they are rounded to single precision
     */
    public RemoteRows stack(int[] heights, IntFunction<Rows> rows, boolean single, Owner owner) {
        long samples = views.get(0).info().samples();
        List<Executors.Band> bands = IntStream.range(0, views.size())
                .mapToObj(i -> band(heights[i], views.get(i).opener, rows.apply(i)))
                .toList();
        return new RemoteRows(
                owner.own(executors.stack(bands, samples, single)),
                IntStream.of(heights).sum(),
                samples);
    }

    private <T> List<Executors.Task<T>> opened(IntFunction<Task<T>> tasks) {
        return IntStream.range(0, views.size())
                .mapToObj(i -> opened(views.get(i).opener, tasks.apply(i)))
                .toList();
    }

    private static <T> Executors.Task<T> opened(Opener opener, Task<T> task) {
        return workers -> {
            try (Owner owner = new Owner()) {
                return task.run(opener.open(owner), workers);
            }
        };
    }

    private static Executors.Band band(int height, Opener opener, Rows rows) {
        return new Executors.Band(height, (owner, workers) -> rows.of(opener.open(owner), owner, workers));
    }
}
