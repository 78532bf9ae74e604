package org.shica.internal.fit.backend;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.Plan;

/** Views that a cluster's machines can open, as this machine can. */
public record RemoteExecutors(List<ViewSource> views, List<Opener> openers, Scheduler scheduler) implements Executors {
    /** Opens a view on any machine, until the owner closes. */
    public interface Opener extends Serializable {
        ViewSource open(Owner owner);
    }

    /** A view that another machine has described, and that this one makes only if it comes to read it. */
    private record Described(ViewInfo info, Supplier<ViewSource> here) implements ViewSource {
        @Override
        public ViewReader open() {
            return here.get().open();
        }
    }

    @Override
    public Plan.Placement placement() {
        return Plan.Placement.CLUSTER;
    }

    @Override
    public <T> List<T> each(String stage, IntFunction<Task<T>> tasks) {
        return scheduler.each(IntStream.range(0, views.size())
                .mapToObj(i -> opened(openers.get(i), tasks.apply(i)))
                .toList());
    }

    @Override
    public Executors only(int[] which) {
        return new RemoteExecutors(
                Arrays.stream(which).mapToObj(views::get).toList(),
                Arrays.stream(which).mapToObj(openers::get).toList(),
                scheduler);
    }

    @Override
    public Executors throughEach(IntFunction<Step> steps) {
        List<Step> all = IntStream.range(0, views.size()).mapToObj(steps).toList();
        List<ViewInfo> after = each("", i -> described(all.get(i)));
        return new RemoteExecutors(
                IntStream.range(0, views.size())
                        .<ViewSource>mapToObj(i ->
                                new Described(after.get(i), () -> all.get(i).apply(views.get(i))))
                        .toList(),
                IntStream.range(0, views.size())
                        .mapToObj(i -> after(openers.get(i), all.get(i)))
                        .toList(),
                scheduler);
    }

    private static Task<ViewInfo> described(Step step) {
        return (view, workers) -> step.apply(view).info();
    }

    private static Opener after(Opener opener, Step step) {
        return owner -> step.apply(opener.open(owner));
    }

    @Override
    public StackedRows stack(String stage, List<Band> bands, int tile, boolean single, Owner owner) {
        long samples = views.get(0).info().samples();
        List<Scheduler.Band> opened = IntStream.range(0, views.size())
                .mapToObj(i -> opened(openers.get(i), bands.get(i)))
                .toList();
        return new RemoteRows(
                owner.own(scheduler.stack(opened, samples, single)),
                bands.stream().mapToInt(Band::height).sum(),
                Stretches.of(0, samples));
    }

    @Override
    public List<Machine> machines() {
        return scheduler.machines();
    }

    private static <T> Scheduler.Task<T> opened(Opener opener, Task<T> task) {
        return workers -> {
            try (Owner owner = new Owner()) {
                return task.run(opener.open(owner), workers);
            }
        };
    }

    private static Scheduler.Band opened(Opener opener, Band band) {
        return new Scheduler.Band(
                band.height(), (owner, workers) -> band.rows().of(opener.open(owner), owner, workers));
    }
}
