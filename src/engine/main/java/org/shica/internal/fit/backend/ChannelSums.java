package org.shica.internal.fit.backend;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stack;
import org.shica.internal.data.StoredPrecision;
import org.shica.internal.data.rows.CovarianceSums;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;

/** The covariance of some samples of all views' channels, or of each view's alone. Sums of blocks merge. */
public record ChannelSums(List<CovarianceSums> parts) implements Serializable {
    /** The sums of no samples. */
    public static final ChannelSums NONE = new ChannelSums(List.of());

    /** Up to this many channels in all, their joint covariance costs no more than unpacking the samples does. */
    private static final int MAX_JOINT_CHANNELS = 512;

    /** Returns how many values the sums hold for views with these numbers of channels. */
    public static long size(int[] channels) {
        long total = Arrays.stream(channels).sum();
        return total <= MAX_JOINT_CHANNELS
                ? total * total
                : Arrays.stream(channels).mapToLong(c -> (long) c * c).sum();
    }

    /** Sums a block's stacked rows, which are also given as views that need no closing. */
    public static ChannelSums of(TileBlock block, List<ViewSource> views, Workers workers) {
        if (block.rows() <= MAX_JOINT_CHANNELS) {
            int[] channels =
                    views.stream().mapToInt(view -> view.info().channels()).toArray();
            return new ChannelSums(List.of(CovarianceSums.of(block, channels, block.samples(), workers, "")));
        }
        return new ChannelSums(views.stream()
                .map(view -> {
                    int[] channels = {view.info().channels()};
                    return CovarianceSums.of(
                            new Stack(List.of(view.open()), channels), channels, block.samples(), workers, "");
                })
                .toList());
    }

    /** Adds the sums of later samples to these, and returns the total. */
    public ChannelSums merge(ChannelSums later) {
        if (parts.isEmpty() || later.parts.isEmpty()) {
            return parts.isEmpty() ? later : this;
        }
        for (int i = 0; i < parts.size(); i++) {
            parts.get(i).merge(later.parts.get(i));
        }
        return this;
    }

    public Reduced reduce(List<ViewSource> heads, Settings settings) {
        List<ViewInfo> infos = new ArrayList<>();
        for (ViewSource head : heads) {
            ViewInfo info = ViewInfo.of(
                    head.info().name(), head.info().channels(), parts.get(0).samples());
            infos.add(
                    StoredPrecision.detected(head.info(), head.open()).singlePrecision()
                            ? info.withSinglePrecision()
                            : info);
        }
        return PcaReducer.reduce(parts, infos, settings);
    }
}
