package org.shica.internal.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.ViewInfo;
import org.shica.internal.linalg.Matrix;

/**
 * Where each view's channels lie among all views' channels, and which of them mean the same. Channels that two or more
 * views have in common share a slot, and only those are tied.
 */
public final class ChannelLayout {
    private final int[] offsets;
    private final int[] slots;
    private final int[] holders;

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
    }

    /**
     * Matches channels by name where all views name theirs, by position where they have equal counts and no names
     * that differ, and otherwise not at all.
     *
     * @param kept for each view, the channels that take part
     */
    public static ChannelLayout of(List<ViewInfo> views, List<int[]> kept) {
        boolean byPosition = views.stream().map(ViewInfo::channels).distinct().count() == 1
                && views.stream()
                                .map(ViewInfo::channelNames)
                                .filter(names -> !names.isEmpty())
                                .distinct()
                                .count()
                        <= 1;
        if (byPosition) {
            return new ChannelLayout(kept);
        }
        Map<String, Integer> known = new HashMap<>();
        List<int[]> labels = new ArrayList<>();
        int next = 0;
        for (int i = 0; i < views.size(); i++) {
            List<String> names = views.get(i).channelNames();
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

    int maxChannels() {
        return IntStream.range(0, views()).map(this::channels).max().orElseThrow();
    }

    int slots() {
        return holders.length;
    }

    /** Returns the slot of a view's channel, or −1 if no other view has that channel. */
    int slot(int view, int channel) {
        return slots[offsets[view] + channel];
    }

    /** Returns one view's columns of a matrix with a column for each of all the channels. */
    public Matrix part(Matrix stacked, int view) {
        return stacked.block(0, offsets[view], stacked.rows(), channels(view));
    }

    /** Returns the sum over the other views of a matrix of theirs, on the first view's channels. */
    public Matrix sumOnFirstView(int rows, IntFunction<Matrix> ofView) {
        Matrix sums = new Matrix(rows, slots());
        IntStream.range(1, views()).forEach(i -> addToSlots(i, ofView.apply(i), 0, sums));
        return spread(0, sums);
    }

    /** Returns for each slot the sum of the columns that share it. */
    Matrix gather(Matrix stacked) {
        Matrix sums = new Matrix(stacked.rows(), slots());
        for (int i = 0; i < views(); i++) {
            addToSlots(i, stacked, offsets[i], sums);
        }
        return sums;
    }

    /** Adds a view's columns, which start at {@code first}, to the columns of their slots. */
    void addToSlots(int view, Matrix values, int first, Matrix sums) {
        double[] from = values.data();
        double[] to = sums.data();
        for (int r = 0; r < values.rows(); r++) {
            int row = r * values.columns() + first - offsets[view];
            for (int c = offsets[view]; c < offsets[view + 1]; c++) {
                if (slots[c] >= 0) {
                    to[r * holders.length + slots[c]] += from[row + c];
                }
            }
        }
    }

    /** Returns a view's columns of a matrix by slot, with zeros for the channels that are its alone. */
    Matrix spread(int view, Matrix bySlot) {
        Matrix values = new Matrix(bySlot.rows(), channels(view));
        double[] from = bySlot.data();
        double[] to = values.data();
        for (int r = 0, k = 0; r < values.rows(); r++) {
            for (int c = offsets[view]; c < offsets[view + 1]; c++, k++) {
                to[k] = slots[c] < 0 ? 0 : from[r * holders.length + slots[c]];
            }
        }
        return values;
    }

    /** Gives every view's channels the columns of their slots. */
    Matrix spread(Matrix bySlot) {
        return Matrix.sideBySide(
                IntStream.range(0, views()).mapToObj(i -> spread(i, bySlot)).toArray(Matrix[]::new));
    }

    /** Turns sums by slot into means over the views that have the slot. */
    Matrix means(Matrix sums) {
        return sums.scaledColumns(
                Arrays.stream(holders).mapToDouble(count -> 1.0 / count).toArray());
    }
}
