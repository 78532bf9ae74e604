package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.DerivedView;
import org.shica.internal.data.SampleRange;
import org.shica.internal.data.Samples;
import org.shica.internal.data.WrappedView;
import org.shica.internal.data.clean.Centring;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.rows.CovarianceSums;

/**
 * A long view that will be fitted without each of its folds in turn. The sums of each fold are taken once, and those of
 * a training part are added up from them. Nothing is subtracted, so held-out samples do not even leave their rounding.
 */
public final class FoldedView implements DerivedView {
    /** With fewer channels the sums cost less than the read that every fit makes anyway. */
    private static final int MIN_CHANNELS = 32;

    /** The kept sums are at most this share of the view's size. */
    private static final double MAX_SHARE = 1.0 / 16;

    private final ViewSource source;

    /** Where a fold or a run starts, and the end. */
    private final long[] cuts;

    private final @Nullable CovarianceSums[] pieces;

    /** A view's covariance about each run's own mean. */
    record Sums(ChannelStatistics statistics, Matrix covariance) {}

    private FoldedView(ViewSource source, long[] cuts) {
        this.source = source;
        this.cuts = cuts;
        pieces = new CovarianceSums[cuts.length - 1];
    }

    /** Returns the views, folded where that pays. Of K folds, fold k starts at sample ⌊kn/K⌋. */
    public static List<ViewSource> all(List<ViewSource> views, int folds) {
        return views.stream().map(view -> of(view, folds)).toList();
    }

    private static ViewSource of(ViewSource view, int folds) {
        ViewInfo info = view.info();
        TreeSet<Long> cuts = new TreeSet<>();
        for (int fold = 0; fold <= folds; fold++) {
            cuts.add(fold * info.samples() / folds);
        }
        for (long end : runEnds(info)) {
            cuts.add(end);
        }
        // A view that loads when it opens would load for each piece.
        boolean pays = view.bytesWhileOpen() == 0
                && info.channels() >= MIN_CHANNELS
                && (cuts.size() - 1.0) * info.channels() <= MAX_SHARE * info.samples();
        return pays
                ? new FoldedView(view, cuts.stream().mapToLong(Long::longValue).toArray())
                : view;
    }

    /** Returns the sums of a folded view, or of one without some folds, unless it has gaps or bad values. */
    static Optional<Sums> sumsOf(ViewSource view, Workers workers) {
        ViewSource inner = unwrapped(view);
        if (inner instanceof SampleRange range && unwrapped(range.source()) instanceof FoldedView folded) {
            return folded.sums(view.info(), range.kept(), workers);
        }
        return inner instanceof FoldedView folded
                ? folded.sums(view.info(), List.of(new Span(0, view.info().samples())), workers)
                : Optional.empty();
    }

    @Override
    public ViewSource source() {
        return source;
    }

    private static ViewSource unwrapped(ViewSource view) {
        return view instanceof WrappedView wrapped ? unwrapped(wrapped.source()) : view;
    }

    private static long[] runEnds(ViewInfo info) {
        long[] ends = info.runs().stream().mapToLong(Long::longValue).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return ends;
    }

    /** Takes the part's description, and the spans of this view that it consists of. */
    private synchronized Optional<Sums> sums(ViewInfo part, List<Span> spans, Workers workers) {
        if (!part.timeline().missing().isEmpty()
                || !spans.stream().allMatch(span -> isCut(span.from()) && isCut(span.to()))) {
            return Optional.empty();
        }
        long[] runEnds = runEnds(part);
        double[][] means = new double[runEnds.length][];
        double[] mean = new double[part.channels()];
        Matrix covariance = new Matrix(mean.length, mean.length);
        for (int run = 0, piece = 0; run < runEnds.length; run++) {
            CovarianceSums sums = CovarianceSums.empty(new int[] {mean.length});
            for (; sums.samples() < part.runs().get(run); piece++) {
                long start = cuts[piece];
                if (spans.stream().anyMatch(span -> span.from() <= start && start < span.to())) {
                    sums.merge(piece(piece, workers));
                }
            }
            if (!sums.isFinite() || sums.samples() != part.runs().get(run)) {
                return Optional.empty();
            }
            double share = (double) sums.samples() / part.samples();
            means[run] = sums.mean(0);
            Vectors.addScaled(mean, share, means[run]);
            Vectors.addScaled(covariance.data(), share, sums.covariance().data());
        }
        Centring centring = new Centring(runEnds, means, new BitSet(), new BitSet());
        return Optional.of(new Sums(
                new ChannelStatistics(centring, mean, covariance.diagonal(), new BitSet(), part.samples()),
                covariance));
    }

    private boolean isCut(long sample) {
        return Arrays.binarySearch(cuts, sample) >= 0;
    }

    private CovarianceSums piece(int index, Workers workers) {
        CovarianceSums sums = pieces[index];
        if (sums == null) {
            int[] channels = {info().channels()};
            try (ViewReader reader = source.open()) {
                Samples rows = (first, count, into, stride) ->
                        reader.read(0, channels[0], cuts[index] + first, count, into, 0, stride);
                sums = CovarianceSums.of(rows, channels, cuts[index + 1] - cuts[index], workers, "");
            }
            pieces[index] = sums;
        }
        return sums;
    }
}
