package org.shica.internal.reduction.shared;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.Resources;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.PerThread;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.TileStore;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.rows.TallMatrix;

/**
 * Very wide views with their channels summed in small groups, under random signs that are the same in all views. Every
 * channel counts, and the leading time courses stay nearly as they are, so the search for those can run on the sums.
 */
public final class Sketches implements AutoCloseable {
    private static final int MIN_ROWS = 8192;
    private static final int ROWS_PER_SAMPLE = 6;

    private static final int READ_VALUES = 1 << 19;
    private static final int MIN_READ_CHANNELS = 256;

    private final ChannelLayout layout;
    private final int samples;
    private final int group;
    private final BitSet negative = new BitSet();

    /** By view, the groups in which it has a channel. */
    private final int[][] groups;

    /** By view, its first row in the store. */
    private final int[] firstRows;

    /** The store holds rows of unit length, which single precision can take in any units, and these are their lengths. */
    private final double[] lengths;

    private final TileStore store;

    /** Takes the layout of all the views' channels, and how many places make a group. */
    private record Plan(ChannelLayout layout, int samples, int group, long seed) implements Serializable {
        static Optional<Plan> of(List<ViewInfo> views, long seed) {
            long samples = views.get(0).samples();
            long rows = Math.max(MIN_ROWS, ROWS_PER_SAMPLE * samples);
            long group = views.stream().mapToInt(ViewInfo::channels).max().orElseThrow() / rows;
            if (group < 2) {
                return Optional.empty();
            }
            List<int[]> all = views.stream()
                    .map(view -> IntStream.range(0, view.channels()).toArray())
                    .toList();
            return Optional.of(new Plan(ChannelLayout.of(views, all), (int) samples, (int) group, seed));
        }

        Plan only(int view) {
            return new Plan(layout.only(view), samples, group, seed);
        }

        Sketches open(Resources resources) {
            return new Sketches(layout, samples, group, seed, resources);
        }
    }

    private Sketches(ChannelLayout layout, int samples, int group, long seed, Resources resources) {
        this.layout = layout;
        this.samples = samples;
        this.group = group;
        SplittableRandom random = new SplittableRandom(seed).split();
        IntStream.range(0, layout.places()).forEach(place -> negative.set(place, random.nextBoolean()));
        groups = new int[layout.views()][];
        firstRows = new int[layout.views() + 1];
        for (int i = 0; i < groups.length; i++) {
            int[][] members = layout.byPlace(i, group);
            groups[i] = IntStream.range(0, members.length)
                    .filter(g -> members[g].length > 0)
                    .toArray();
            firstRows[i + 1] = Math.addExact(firstRows[i], groups[i].length);
        }
        lengths = new double[firstRows[groups.length]];
        store = TileStore.create(lengths.length, samples, samples, true, resources);
    }

    /** Makes room for the sketches, in memory or in a scratch file, if the views are wide enough to repay them. */
    public static Optional<Sketches> of(List<ViewInfo> views, long seed, Resources resources) {
        return Plan.of(views, seed).map(plan -> plan.open(resources));
    }

    /**
     * Returns the same sketches of some of the views, which executors take anew at each use and never send.
     *
     * @param all the views that were given to the fit
     * @param which the positions among those of the views that take part
     */
    public static Optional<Sweep.Views> onExecutors(
            List<ViewInfo> all, long seed, int[] which, List<SharedView> views) {
        return SharedView.remote(views)
                .flatMap(remote -> Plan.of(all, seed).map(plan -> {
                    List<int[]> labels = IntStream.range(0, which.length)
                            .mapToObj(k -> Arrays.stream(views.get(k).kept())
                                    .map(channel -> plan.layout.place(which[k], channel) / plan.group)
                                    .sorted()
                                    .distinct()
                                    .toArray())
                            .toList();
                    return new RemoteSweep.Study(
                            remote,
                            k -> opening(plan.only(which[k]), views.get(k).preparation(), labels.get(k)),
                            new ChannelLayout(labels));
                }));
    }

    /** Takes the plan of one view, and the groups that are wanted of it. */
    private static RemoteSweep.Opening opening(Plan plan, SharedView.Preparation view, int[] wanted) {
        return (source, owner, workers) -> {
            Sketches own = owner.own(plan.open(workers.resources()));
            int samples = plan.samples;
            try (ViewReader reader = source.open()) {
                own.take(
                        0,
                        (first, count, into) -> {
                            view.centring().apply(reader).read((int) first, count, 0, samples, into, 0, samples);
                            for (int c = 0; c < count; c++) {
                                Vectors.scale(into, c * samples, (c + 1) * samples, view.scale()[(int) first + c]);
                            }
                        },
                        workers);
            }
            return own.view(
                    0,
                    own.lengths,
                    Arrays.stream(wanted)
                            .map(g -> Arrays.binarySearch(own.groups[0], g))
                            .toArray());
        };
    }

    /** Sketches one view, and reads each of its channels once. They come centred, and scaled but for one factor. */
    public void take(int view, TallMatrix.Rows channels, Workers workers) {
        int perTask = Math.max(MIN_READ_CHANNELS, READ_VALUES / samples) / group + 1;
        int[][] tasks = layout.byPlace(view, perTask * group);
        PerThread<double[]> buffers = new PerThread<>(workers, () -> new double[perTask * group * samples]);
        PerThread<double[][]> sums = new PerThread<>(workers, () -> new double[perTask][samples]);
        workers.forEach("", tasks.length, (task, slot) -> {
            double[][] rows = sums.get(slot);
            add(view, channels, tasks[task], buffers.get(slot), rows);
            for (int g = 0; g < perTask && tasks[task].length > 0; g++) {
                int row = Arrays.binarySearch(groups[view], task * perTask + g);
                if (row >= 0) {
                    keep(firstRows[view] + row, rows[g]);
                }
            }
        });
    }

    private void add(int view, TallMatrix.Rows channels, int[] wanted, double[] buffer, double[][] rows) {
        double[] channel = new double[samples];
        for (int from = 0, to; from < wanted.length; from = to) {
            to = from + 1;
            while (to < wanted.length && wanted[to] == wanted[to - 1] + 1) {
                to++;
            }
            channels.read(wanted[from], to - from, buffer);
            for (int k = from; k < to; k++) {
                int place = layout.place(view, wanted[k]);
                // The compiler uses vectors only for arrays that are indexed alike.
                System.arraycopy(buffer, (k - from) * samples, channel, 0, samples);
                Vectors.addScaled(rows[place / group % rows.length], negative.get(place) ? -1 : 1, channel);
            }
        }
    }

    /** Moves a sum into the store, and leaves zeros. */
    private void keep(int row, double[] sum) {
        lengths[row] = Math.sqrt(Vectors.dot(sum, sum));
        if (lengths[row] > 0) {
            Vectors.scale(sum, 0, samples, 1 / lengths[row]);
            store.write(row, 1, 0, samples, sum, 0, samples);
        }
        Arrays.fill(sum, 0);
    }

    /**
     * Returns some of the sketches as a study of their own, which can be read until the sketches are closed.
     *
     * @param levels for each of these views, the factor that its channels lacked
     */
    public Sweep.Views study(int[] views, double[] levels) {
        List<SharedView> sketches = new ArrayList<>();
        List<int[]> labels = new ArrayList<>();
        for (int k = 0; k < views.length; k++) {
            int[] own = groups[views[k]];
            int first = firstRows[views[k]];
            double[] scale = Vectors.scaled(Arrays.copyOfRange(lengths, first, first + own.length), levels[k]);
            int[] kept =
                    IntStream.range(0, own.length).filter(row -> scale[row] > 0).toArray();
            sketches.add(view(views[k], scale, kept));
            labels.add(Arrays.stream(kept).map(row -> own[row]).toArray());
        }
        return new ChannelBlocks(sketches, new ChannelLayout(labels));
    }

    private SharedView view(int view, double[] scale, int[] kept) {
        return new SharedView(
                new Rows(ViewInfo.of("a sketch", scale.length, samples), store, firstRows[view]),
                Centring.about(new double[scale.length]),
                kept,
                scale);
    }

    private record Rows(ViewInfo info, TileStore store, int first) implements ViewSource {
        @Override
        public ViewReader open() {
            return (row, rows, firstSample, count, into, offset, stride) ->
                    store.read(first + row, rows, firstSample, count, into, offset, stride);
        }
    }

    @Override
    public void close() {
        store.close();
    }
}
