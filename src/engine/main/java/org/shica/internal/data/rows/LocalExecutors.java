package org.shica.internal.data.rows;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stack;
import org.shica.internal.data.Store;
import org.shica.internal.plan.Plan;

/** This machine's threads. How many views are open at once depends on the memory, and never changes a bit. */
public record LocalExecutors(List<ViewSource> views, Workers workers) implements Executors {
    /** A view whose smaller Gram matrix, or whole, has more values than this is worth all threads by itself. */
    private static final long MAX_SIDE_BY_SIDE = 1 << 22;

    @Override
    public Plan.Placement placement() {
        return views.stream().allMatch(ViewSource::resident) ? Plan.Placement.MEMORY : Plan.Placement.FILES;
    }

    @Override
    public <T> List<T> each(String stage, IntFunction<Task<T>> tasks) {
        long largest = infos().stream()
                .mapToLong(info -> info.channels() * Math.min(info.channels(), info.samples()))
                .max()
                .orElse(0);
        double values = infos().stream()
                .mapToDouble(info -> (double) info.channels() * info.samples())
                .sum();
        int threads = workers.threads();
        boolean sideBySide = views.size() >= threads
                && largest <= MAX_SIDE_BY_SIDE
                && workers.memory().admitsOpen(views, threads);
        Workers inner = sideBySide ? workers.serial() : workers;
        List<T> results = new ArrayList<>(Collections.nCopies(views.size(), null));
        Workers.Task task = (i, slot) -> results.set(i, tasks.apply(i).run(views.get(i), inner));
        if (sideBySide) {
            workers.forWork(200 * values).forEach(stage, views.size(), task);
        } else {
            workers.inTurn(stage, views.size(), task);
        }
        return results;
    }

    @Override
    public LocalExecutors only(int[] which) {
        return new LocalExecutors(Arrays.stream(which).mapToObj(views::get).toList(), workers);
    }

    @Override
    public LocalExecutors throughEach(IntFunction<Step> steps) {
        return new LocalExecutors(each("", i -> (view, team) -> steps.apply(i).apply(view)), workers);
    }

    @Override
    public LocalRows stack(String stage, List<Band> bands, int tile, boolean single, Owner owner) {
        Store store = store(stage, bands, tile, single, owner);
        return new LocalRows(
                store,
                bands.stream().mapToInt(Band::height).sum(),
                views.get(0).info().samples(),
                store.spilled() ? "scratch file" : "memory");
    }

    @Override
    public LocalRows stream(String stage, List<Band> bands, int tile, boolean single, Owner owner) {
        if (!workers.memory().admitsOpen(views, views.size())) {
            return stack(stage, bands, tile, single, owner);
        }
        int[] heights = bands.stream().mapToInt(Band::height).toArray();
        List<Samples> sources = IntStream.range(0, heights.length)
                .mapToObj(i -> bands.get(i).rows().of(views.get(i), owner, workers.serial()))
                .toList();
        return new LocalRows(
                new JoinedBands(sources, heights),
                Arrays.stream(heights).sum(),
                views.get(0).info().samples(),
                "in place");
    }

    /** Views that can be open together fill the store from start to end, so that a scratch file is written once. */
    private Store store(String stage, List<Band> bands, int tile, boolean single, Owner owner) {
        long samples = views.get(0).info().samples();
        int height = bands.stream().mapToInt(Band::height).reduce(0, Math::addExact);
        Store store = owner.own(new Store(height, samples, tile, height, single, workers.memory()));
        int widest = infos().stream().mapToInt(ViewInfo::channels).max().orElseThrow();
        boolean wide = Projection.isWide(widest, samples);
        int width = wide ? (int) samples : Projection.longBlock(widest, samples);
        if (!wide && workers.memory().admitsOpen(views, views.size())) {
            fill(store, bands, 0, views.size(), width, stage);
        } else {
            workers.inTurn(stage, views.size(), (i, slot) -> fill(store, bands, i, i + 1, width, ""));
        }
        return store;
    }

    /** Returns all the views' channels, until the owner closes. They are copied only if they cannot be open together. */
    public Stack sideBySide(Owner owner) {
        int[] channels = infos().stream().mapToInt(ViewInfo::channels).toArray();
        if (workers.memory().admitsOpen(views, views.size())) {
            return new Stack(views.stream().map(view -> owner.own(view.open())).toList(), channels);
        }
        Rows whole = (view, opened, team) -> new Stack(
                List.of(opened.own(view.open())), new int[] {view.info().channels()});
        Store store = store(
                "",
                Arrays.stream(channels)
                        .mapToObj(count -> new Band(count, whole))
                        .toList(),
                TILE,
                false,
                owner);
        List<ViewReader> readers = new ArrayList<>();
        for (int i = 0, row = 0; i < channels.length; row += channels[i++]) {
            int top = row;
            readers.add((channel, count, first, samples, into, offset, stride) ->
                    store.read(top + channel, count, first, samples, into, offset, stride));
        }
        return new Stack(readers, channels);
    }

    @Override
    public List<Machine> machines() {
        return List.of();
    }

    private void fill(Store store, List<Band> bands, int from, int to, int width, String stage) {
        long samples = views.get(0).info().samples();
        int chunks = Math.toIntExact((samples + width - 1) / width);
        int[] tops = new int[to + 1];
        Arrays.setAll(tops, i -> i == 0 ? 0 : tops[i - 1] + bands.get(i - 1).height());
        int count = to - from;
        // A single task has all threads to itself.
        boolean alone = chunks == 1 && count == 1;
        try (Owner readers = new Owner()) {
            List<Samples> sources = IntStream.range(from, to)
                    .mapToObj(i -> bands.get(i).rows().of(views.get(i), readers, alone ? workers : workers.serial()))
                    .toList();
            Workers team = alone
                    ? workers.serial()
                    : workers.forWork(
                            20.0 * samples * count * views.get(from).info().channels());
            team.forEach(stage, Math.multiplyExact(chunks, count), (task, slot) -> {
                int i = from + task % count;
                long first = (long) (task / count) * width;
                int length = (int) Math.min(width, samples - first);
                try (Staging band = Staging.of((long) bands.get(i).height() * length)) {
                    sources.get(i - from).read(first, length, band.values(), length);
                    store.write(tops[i], bands.get(i).height(), first, length, band.values(), 0, length);
                }
            });
        }
    }
}
