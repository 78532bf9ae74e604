package org.shica.internal.reduction;

import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Samples;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.rows.Executors;

/**
 * A view's kept channels, centred and at a mean variance of 1, with 0 where a sample is missing.
 *
 * @param scale a factor for each of the view's channels
 */
record ChannelRows(Centring centring, int[] kept, double[] scale) implements Executors.Rows {
    static Executors.Band band(ChannelScaling view) {
        int[] kept = view.kept();
        return new Executors.Band(
                kept.length,
                new ChannelRows(view.statistics().centring(), kept, Vectors.scaled(view.scale(), view.level())));
    }

    @Override
    public Samples of(ViewSource view, Owner owner, Workers workers) {
        ViewReader reader = centring.apply(owner.own(view.open()));
        return (first, count, into, stride) -> {
            read(reader, kept, 0, kept.length, first, count, into, stride);
            for (int c = 0; c < kept.length; c++) {
                Vectors.scale(into, c * stride, c * stride + count, scale[kept[c]]);
            }
        };
    }

    /** Reads some entries of a list of channels into consecutive rows. Neighbours are read in one piece. */
    static void read(
            ViewReader reader, int[] channels, int from, int to, long first, int count, double[] into, int stride) {
        for (int c = from, end = from + 1; c < to; c = end++) {
            while (end < to && channels[end] == channels[end - 1] + 1) {
                end++;
            }
            reader.read(channels[c], end - c, first, count, into, (c - from) * stride, stride);
        }
    }
}
