package org.shica.internal.reduction.shared;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.rows.RemoteViews;

/**
 * One view as the shared reduction takes it.
 *
 * @param source read one tile at a time, or whole if it is wide
 * @param centring leaves 0 where a sample is missing
 * @param kept the channels that take part
 * @param scale each channel's factor, such that the mean variance of those that are kept is 1
 */
public record SharedView(ViewSource source, Centring centring, int[] kept, double[] scale) {
    /** All but the source, to be sent to a machine that opens its own. */
    record Preparation(Centring centring, int[] kept, double[] scale) implements RemoteViews.Rows {
        SharedView of(ViewSource source) {
            return new SharedView(source, centring, kept, scale);
        }

        /** Returns the kept channels, centred and scaled. */
        @Override
        public Samples of(ViewSource source, Owner owner, Workers workers) {
            SharedView view = of(source);
            ViewReader reader = owner.own(source.open());
            return (first, count, into, stride) -> {
                double[] span = new double[view.span(0, kept.length) * count];
                view.read(reader, 0, kept.length, first, count, span, count);
                for (int c = 0; c < kept.length; c++) {
                    System.arraycopy(span, c * count, into, c * stride, count);
                }
            };
        }
    }

    /** Returns these views if executors can open them. */
    static Optional<RemoteViews> remote(List<SharedView> views) {
        return RemoteViews.of(views.stream().map(SharedView::source).toList());
    }

    /** Describes rows on the heap that are already centred. */
    static SharedView of(Matrix rows, BitSet missing) {
        double[] scale = new double[rows.rows()];
        int present = rows.columns() - missing.cardinality();
        Arrays.fill(scale, Math.sqrt(scale.length * (double) present / Vectors.dot(rows.data(), rows.data())));
        Centring none = Centring.about(new double[scale.length]);
        return new SharedView(
                Views.wrap(rows.columns(), DoubleBuffer.wrap(rows.data())).source(0),
                new Centring(none.runEnds(), none.means(), none.dropped(), missing),
                IntStream.range(0, scale.length).toArray(),
                scale);
    }

    Preparation preparation() {
        return new Preparation(centring, kept, scale);
    }

    long samples() {
        return source.info().samples();
    }

    /** Returns the share of a stretch of samples that the view has. */
    double share(long first, long count) {
        BitSet missing = centring.missing();
        return first >= missing.length()
                ? 1
                : 1 - (double) missing.get((int) first, (int) (first + count)).cardinality() / count;
    }

    /** Returns how many of the source's channels lie between two of the kept ones, both included. */
    int span(int from, int to) {
        return kept[to - 1] - kept[from] + 1;
    }

    /**
     * Reads the kept channels {@code from} to {@code to} − 1, centred and scaled, into consecutive rows.
     *
     * @param into has room for their {@link #span}
     */
    void read(ViewReader reader, int from, int to, long first, int count, double[] into, int stride) {
        centring.apply(reader).read(kept[from], span(from, to), first, count, into, 0, stride);
        for (int c = from; c < to; c++) {
            double factor = scale[kept[c]];
            int target = (c - from) * stride;
            int origin = (kept[c] - kept[from]) * stride;
            if (origin != target) {
                System.arraycopy(into, origin, into, target, count);
            }
            multiply(into, target, target + count, factor);
        }
    }

    /** A method of its own is compiled after a few rows, where the loop would run interpreted for whole views. */
    private static void multiply(double[] values, int from, int to, double factor) {
        for (int t = from; t < to; t++) {
            values[t] *= factor;
        }
    }
}
