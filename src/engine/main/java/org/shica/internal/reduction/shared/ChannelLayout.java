package org.shica.internal.reduction.shared;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.blas.Block;
import org.shica.internal.arithmetic.blas.Elementwise;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.data.rows.StackedRows;

/**
 * Where each view's channels lie among all views' channels, and which of them mean the same. Channels that two or more
 * views have in common share a slot, and only those are tied. Every channel has a place, which is the same in all
 * views that have it.
 */
public final class ChannelLayout implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] offsets;
    private final int[] slots;
    private final int[] holders;
    private final int[] places;
    private final int placeCount;

    /** For each view, its tied channels. */
    private final List<List<Series>> runs;

    /** Consecutive channels of a view that have consecutive slots. */
    private record Series(int channel, int slot, int length) implements Serializable {}

    /** Takes a label of 0 or more for each channel of each view: equal labels mean the same channel. */
    public ChannelLayout(List<int[]> labels) {
        offsets = new int[labels.size() + 1];
        for (int i = 0; i < labels.size(); i++) {
            offsets[i + 1] = Math.addExact(offsets[i], labels.get(i).length);
        }
        int[] all = labels.stream().flatMapToInt(Arrays::stream).toArray();
        int[] counts = new int[Arrays.stream(all).max().orElse(0) + 1];
        Arrays.stream(all).forEach(label -> counts[label]++);
        int[] slotOfLabel = new int[counts.length];
        for (int label = 0, next = 0; label < counts.length; label++) {
            slotOfLabel[label] = counts[label] > 1 ? next++ : -1;
        }
        slots = Arrays.stream(all).map(label -> slotOfLabel[label]).toArray();
        holders = Arrays.stream(counts).filter(count -> count > 1).toArray();
        int[] used = IntStream.range(0, counts.length)
                .filter(label -> counts[label] > 0)
                .toArray();
        int[] placeOfLabel = new int[counts.length];
        placeCount = used.length;
        for (int place = 0; place < used.length; place++) {
            placeOfLabel[used[place]] = place;
        }
        places = Arrays.stream(all).map(label -> placeOfLabel[label]).toArray();
        runs = IntStream.range(0, views()).mapToObj(this::findRuns).toList();
    }

    private List<Series> findRuns(int view) {
        List<Series> found = new ArrayList<>();
        for (int from = 0, to; from < channels(view); from = to) {
            int slot = slots[offsets[view] + from];
            to = from + 1;
            while (slot >= 0 && to < channels(view) && slots[offsets[view] + to] == slot + to - from) {
                to++;
            }
            if (slot >= 0) {
                found.add(new Series(from, slot, to - from));
            }
        }
        return found;
    }

    /**
     * Matches channels by canonical name where all views name theirs, by position where they have equal counts and no names
     * that differ, and otherwise not at all.
     *
     * @param kept for each view, the channels that take part
     */
    public static ChannelLayout of(List<ViewInfo> views, List<int[]> kept) {
        if (areAlike(views)) {
            return new ChannelLayout(kept);
        }
        Map<String, Integer> known = new HashMap<>();
        List<int[]> labels = new ArrayList<>();
        int next = 0;
        for (int i = 0; i < views.size(); i++) {
            List<String> names = ChannelNames.canonical(views.get(i).channelNames());
            boolean named = Set.copyOf(names).size() == views.get(i).channels();
            int[] own = new int[kept.get(i).length];
            for (int c = 0; c < own.length; c++) {
                Integer earlier = named ? known.putIfAbsent(names.get(kept.get(i)[c]), next) : null;
                own[c] = earlier != null ? earlier : next++;
            }
            labels.add(own);
        }
        return new ChannelLayout(labels);
    }

    /** Does the same for all their channels. */
    public static ChannelLayout ofAll(List<ViewInfo> views) {
        return of(
                views,
                views.stream()
                        .map(view -> IntStream.range(0, view.channels()).toArray())
                        .toList());
    }

    /** Returns whether all views have the same number of channels, and the same names where they have names. */
    private static boolean areAlike(List<ViewInfo> views) {
        return views.stream().map(ViewInfo::channels).distinct().count() == 1
                && views.stream()
                                .map(ViewInfo::channelNames)
                                .filter(names -> !names.isEmpty())
                                .distinct()
                                .count()
                        <= 1;
    }

    /** Returns whether every view has every channel, in whatever order. */
    public boolean isComplete() {
        return total() == (long) views() * places();
    }

    public int views() {
        return offsets.length - 1;
    }

    /** Returns the number of all views' channels together. */
    public int total() {
        return slots.length;
    }

    public int offset(int view) {
        return offsets[view];
    }

    public int channels(int view) {
        return offsets[view + 1] - offsets[view];
    }

    /** Returns the number of tied channels in the view that has the fewest. */
    public int minTied() {
        return IntStream.range(0, views())
                .map(i -> (int) Arrays.stream(slots, offsets[i], offsets[i + 1])
                        .filter(slot -> slot >= 0)
                        .count())
                .min()
                .orElseThrow();
    }

    public int maxChannels() {
        return IntStream.range(0, views()).map(this::channels).max().orElseThrow();
    }

    public int slots() {
        return holders.length;
    }

    public int places() {
        return placeCount;
    }

    public int place(int view, int channel) {
        return places[offsets[view] + channel];
    }

    /** Takes a row for each of a view's channels, and returns one for each slot: zeros where the view lacks it. */
    public Matrix onSlots(int view, Matrix rows) {
        Matrix placed = new Matrix(slots(), rows.columns());
        runs.get(view)
                .forEach(run -> placed.setBlock(run.slot, 0, rows.block(run.channel, 0, run.length, rows.columns())));
        return placed;
    }

    /** Returns the sum over the other views of a matrix of theirs, on the first view's channels. */
    public Matrix sumOnFirstView(int rows, IntFunction<Matrix> ofView) {
        Matrix sums = new Matrix(rows, slots());
        IntStream.range(1, views()).forEach(i -> addToSlots(i, ofView.apply(i), sums));
        return spread(0, sums);
    }

    /** Returns one view's columns of a block with a column for each of all the channels. */
    Block part(Block stacked, int view) {
        return stacked.columns(offsets[view], channels(view));
    }

    /** Copies those columns to the heap. */
    Matrix read(Block stacked, int view) {
        return Matrix.of(part(stacked, view));
    }

    /** Returns each view's operator as a filter of the stacked channels. */
    List<StackedRows.Filter> filters(IntFunction<Matrix> ofView) {
        return IntStream.range(0, views())
                .mapToObj(i -> new StackedRows.Filter(offsets[i], ofView.apply(i)))
                .toList();
    }

    /** Adds a view's columns to the columns of their slots. */
    void addToSlots(int view, Block values, Block sums) {
        for (Series run : runs.get(view)) {
            Elementwise.add(1, values.columns(run.channel, run.length), sums.columns(run.slot, run.length));
        }
    }

    /** Adds a multiple of the columns of their slots to a view's columns. */
    void addFromSlots(int view, double factor, Block bySlot, Block values) {
        for (Series run : runs.get(view)) {
            Elementwise.add(factor, bySlot.columns(run.slot, run.length), values.columns(run.channel, run.length));
        }
    }

    /** Adds a view's columns to the columns of their slots. */
    void addToSlots(int view, Matrix values, Matrix sums) {
        for (Series run : runs.get(view)) {
            for (int r = 0; r < values.rows(); r++) {
                add(values.data(), r * values.columns() + run.channel, sums.data(), r * slots() + run.slot, run.length);
            }
        }
    }

    private static void add(double[] from, int first, double[] to, int at, int length) {
        for (int k = 0; k < length; k++) {
            to[at + k] += from[first + k];
        }
    }

    /** Returns a view's columns of a matrix by slot, with zeros for the channels that are its alone. */
    Matrix spread(int view, Matrix bySlot) {
        Matrix values = new Matrix(bySlot.rows(), channels(view));
        for (Series run : runs.get(view)) {
            for (int r = 0; r < values.rows(); r++) {
                System.arraycopy(
                        bySlot.data(),
                        r * slots() + run.slot,
                        values.data(),
                        r * values.columns() + run.channel,
                        run.length);
            }
        }
        return values;
    }

    /** Turns sums by slot into means over the views that have the slot. */
    Matrix means(Matrix sums) {
        return sums.scaledColumns(
                Arrays.stream(holders).mapToDouble(count -> 1.0 / count).toArray());
    }
}
