package org.shica.internal.reduction;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Staging;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Projection;
import org.shica.internal.data.Samples;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.shared.ChannelLayout;

/**
 * A view as sums of neighbouring channels under random signs, each of about unit length. They are the same in all views, and
 * favour no signal for its variance, so a weak one keeps its share beside any strong ones.
 *
 * @param labels of the sums, in order: equal labels mean the same sum in every view
 * @param members the channels, sum after sum
 * @param borders where each sum starts among those, and then their number
 * @param weights each channel's in its sum
 */
record Sketch(ChannelScaling view, int[] labels, int[] members, int[] borders, double[] weights)
        implements Serializable {
    /** Takes the layout of all the views' channels, dropped ones too, and how many sums the widest view gets. */
    static List<Sketch> of(List<ChannelScaling> views, ChannelLayout layout, int rows, long seed) {
        SplittableRandom random = new SplittableRandom(seed).split();
        BitSet negative = new BitSet();
        IntStream.range(0, layout.places()).forEach(place -> negative.set(place, random.nextBoolean()));
        return IntStream.range(0, views.size())
                .mapToObj(i -> {
                    int[] places = IntStream.range(0, layout.channels(i))
                            .map(c -> layout.place(i, c))
                            .toArray();
                    double size = Math.max(1, (double) layout.maxChannels() / rows);
                    Sketch sketch = of(views.get(i), places, size, 0, negative);
                    // A much narrower view takes smaller groups, and is tied only to its like.
                    for (int level = 1; size > 1 && 2 * sketch.labels.length <= rows; level++) {
                        size = Math.max(1, size / 2);
                        sketch = of(views.get(i), places, size, Math.multiplyExact(level, layout.places()), negative);
                    }
                    return sketch;
                })
                .toList();
    }

    /** Groups the places, so many at a time on average. */
    private static Sketch of(ChannelScaling view, int[] places, double size, int firstLabel, BitSet negative) {
        // A channel is in the low half of a key, below its group, so that one sort of numbers orders them.
        long[] keys = IntStream.range(0, places.length)
                .mapToLong(c -> (long) (places[c] / size) << 32 | c)
                .sorted()
                .toArray();
        int[] borders = IntStream.rangeClosed(0, keys.length)
                .filter(k -> k == 0 || k == keys.length || keys[k] >> 32 != keys[k - 1] >> 32)
                .toArray();
        return new Sketch(
                view,
                Arrays.stream(borders, 0, borders.length - 1)
                        .map(k -> firstLabel + (int) (keys[k] >> 32))
                        .toArray(),
                Arrays.stream(keys).mapToInt(key -> (int) key).toArray(),
                borders,
                Arrays.stream(places)
                        .mapToDouble(place -> (negative.get(place) ? -1 : 1) / Math.sqrt(size))
                        .toArray());
    }

    Executors.Band band() {
        return new Executors.Band(labels.length, (source, owner, workers) -> of(owner.own(source.open()), workers));
    }

    /** Carries filters, whose first columns are for the sums, over to the view's scaled channels. */
    Matrix onChannels(Matrix filters) {
        Matrix lifted = new Matrix(filters.rows(), members.length);
        for (int a = 0; a < filters.rows(); a++) {
            for (int row = 0; row < labels.length; row++) {
                for (int k = borders[row]; k < borders[row + 1]; k++) {
                    lifted.set(
                            a,
                            members[k],
                            view.scale()[members[k]] > 0 ? filters.get(a, row) * weights[members[k]] : 0);
                }
            }
        }
        return lifted;
    }

    /** Returns the sums of an open view, in the units of channels of a mean variance of 1. */
    Samples of(ViewReader raw, Workers workers) {
        ViewReader reader = view.statistics().centring().apply(raw);
        double level = view.level();
        return (first, count, into, stride) -> {
            int step = Math.max(
                    1, (int) ((long) Projection.wideBlock(members.length, count) * labels.length / members.length));
            workers.forEach(
                    "",
                    (labels.length + step - 1) / step,
                    (task, slot) -> sum(
                            reader,
                            task * step,
                            Math.min(labels.length, (task + 1) * step),
                            level,
                            first,
                            count,
                            into,
                            stride));
        };
    }

    private void sum(
            ViewReader reader, int fromRow, int toRow, double level, long first, int count, double[] into, int stride) {
        int from = borders[fromRow];
        int to = borders[toRow];
        try (Staging block = Staging.of((long) (to - from) * count)) {
            ChannelRows.read(reader, members, from, to, first, count, block.values(), count);
            // The compiler uses vectors only for arrays that are indexed alike.
            double[] channel = new double[count];
            double[] sum = new double[count];
            for (int row = fromRow; row < toRow; row++) {
                Arrays.fill(sum, 0);
                for (int k = borders[row]; k < borders[row + 1]; k++) {
                    System.arraycopy(block.values(), (k - from) * count, channel, 0, count);
                    Vectors.addScaled(sum, level * weights[members[k]] * view.scale()[members[k]], channel);
                }
                System.arraycopy(sum, 0, into, row * stride, count);
            }
        }
    }
}
