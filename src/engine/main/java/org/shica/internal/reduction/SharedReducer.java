package org.shica.internal.reduction;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Precision;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.rows.RemoteViews;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.Folds;
import org.shica.internal.reduction.shared.Regularisation;
import org.shica.internal.reduction.shared.SharedFilters;
import org.shica.internal.reduction.shared.SharedFit;
import org.shica.internal.reduction.shared.SharedRequest;
import org.shica.internal.reduction.shared.SharedView;
import org.shica.internal.reduction.shared.Sketches;
import org.shica.internal.reduction.shared.Sweep;
import org.shica.internal.reduction.shared.Trial;

/**
 * Takes the directions among all channels on which the views agree: see {@link SharedFilters}.
 *
 * @param mapsFromOthers whether the way back to a view's channels starts from the mean of the other views' outputs, and
 *     not from its own whitened rows
 * @param fullTie whether all views have one filter, whatever the options say
 */
public record SharedReducer(boolean mapsFromOthers, boolean fullTie) implements Reducer {
    /** Up to this many channels a view's rank is cheap to find first. With more, its outputs show a rank too low. */
    private static final int MAX_RANKED_CHANNELS = 128;

    /** A view that joins a model is fitted on this many of its principal axes at most. */
    private static final int NEW_VIEW_AXES = 320;

    /** An output with less than this share of the largest variance in its view is rounding error. */
    private static final double MIN_OUTPUT_VARIANCE = 1e-13;

    private static final String SCREENING = "Screening the recordings";

    private record Screened(ChannelScaling scaling, int rank) implements RankedView, Serializable {}

    @Override
    public String title() {
        return "the filters whose outputs agree most between subjects (Multiset CCA on all channels, with a ridge and"
                + " a tie between subjects' filters)";
    }

    @Override
    public Reduced reduce(List<ViewSource> views, Settings settings, boolean secondOrder, Workers workers) {
        if (RemoteViews.of(views).isPresent()) {
            return reduce(views, null, settings, workers);
        }
        try (Sketches sketches = Sketches.of(infos(views), settings.get(Settings.SEED), workers.resources())
                .orElse(null)) {
            return reduce(views, sketches, settings, workers);
        }
    }

    private Reduced reduce(List<ViewSource> views, @Nullable Sketches sketches, Settings settings, Workers workers) {
        UsableViews<RankedView> usable = UsableViews.of(screen(views, sketches, settings, workers), settings);
        List<ChannelScaling> scalings =
                usable.spectra().stream().map(RankedView::scaling).toList();
        List<SharedView> prepared = scalings.stream()
                .map(view -> prepared(view, views.get(view.inputIndex())))
                .toList();
        ChannelLayout layout = ChannelLayout.of(
                scalings.stream().map(ChannelScaling::info).toList(),
                prepared.stream().map(SharedView::kept).toList());
        SharedRequest request = request(settings, usable.components());
        long samples = scalings.get(0).info().samples();
        requireRoom(request, layout, samples);

        int[] which = scalings.stream().mapToInt(ChannelScaling::inputIndex).toArray();
        Sweep.Views sketched = sketches == null
                ? Sketches.onExecutors(infos(views), request.seed(), which, prepared)
                        .orElse(null)
                : sketches.study(
                        which,
                        scalings.stream().mapToDouble(SharedReducer::level).toArray());
        SharedFilters found = SharedFilters.of(prepared, layout, sketched, request, workers);

        List<Matrix> frames = IntStream.range(0, scalings.size())
                .mapToObj(i -> frame(scalings.get(i), found.fit().own()[i]))
                .toList();
        ViewReduction[] reductions = new ViewReduction[scalings.size()];
        workers.forWork(10.0 * request.components() * request.components() * layout.total())
                .forEach(
                        "",
                        reductions.length,
                        (i, slot) -> reductions[i] = reduction(scalings.get(i), found, i, frames.get(i)));
        List<Finding> findings = new ArrayList<>(usable.findings());
        findings.addAll(findings(request, layout, found.fit()));
        return new Reduced(
                List.of(reductions),
                views.size(),
                null,
                findings,
                new SharedOutputs(
                        found.fit(),
                        frames,
                        new Presence(
                                samples,
                                prepared.stream()
                                        .map(view -> view.centring().missing())
                                        .toArray(BitSet[]::new))),
                null);
    }

    /** Keeps many principal axes, among which the view's filters are then fitted to the sources. */
    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        Settings wide = settings.with(Settings.COMPONENTS, Math.max(NEW_VIEW_AXES, sources.rows()));
        Spectrum spectrum = PcaReducer.spectrum(view, 0, wide, workers);
        List<Finding> findings = UsableViews.alone(spectrum, sources.rows()).findings();
        return new Reduced(List.of(spectrum.leading(spectrum.rank())), 1, null, findings);
    }

    /** Returns the settings with the tie and the ridge that a reduction chose. */
    public Settings settled(Settings settings, SharedOutputs outputs) {
        Regularisation chosen = outputs.fit().chosen().regularisation();
        return (fullTie ? settings : settings.with(Settings.TIE, chosen.tie())).with(Settings.RIDGE, chosen.ridge());
    }

    private SharedRequest request(Settings settings, int components) {
        return new SharedRequest(
                components,
                fullTie
                        ? OptionalDouble.of(1)
                        : settings.find(Settings.TIE).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
                settings.find(Settings.RIDGE).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
                mapsFromOthers,
                settings.get(Settings.EIGENSOLVER),
                settings.get(Settings.PRECISION) != Precision.DOUBLE,
                settings.get(Settings.SEED));
    }

    private static List<ViewInfo> infos(List<ViewSource> views) {
        return views.stream().map(ViewSource::info).toList();
    }

    private static List<RankedView> screen(
            List<ViewSource> views, @Nullable Sketches sketches, Settings settings, Workers workers) {
        Optional<RemoteViews> remote = RemoteViews.of(views);
        if (remote.isPresent()) {
            return remote.get().each(i -> (view, team) -> {
                RankedView ranked = screen(i, view, settings, team);
                return new Screened(ranked.scaling(), ranked.rank());
            });
        }
        RankedView[] screened = new RankedView[views.size()];
        boolean light = sketches == null && views.stream().allMatch(view -> view.bytesWhileOpen() == 0);
        Workers serial = workers.serial();
        if (light) {
            workers.forEach(
                    SCREENING, screened.length, (i, slot) -> screened[i] = screen(i, views.get(i), settings, serial));
            return List.of(screened);
        }
        for (int i = 0; i < screened.length; i++) {
            workers.report(SCREENING, i, screened.length);
            screened[i] = sketches == null
                    ? screen(i, views.get(i), settings, workers)
                    : sketch(i, views.get(i), sketches, settings, workers);
        }
        workers.report(SCREENING, screened.length, screened.length);
        return List.of(screened);
    }

    private static RankedView screen(int index, ViewSource view, Settings settings, Workers workers) {
        if (view.info().channels() <= MAX_RANKED_CHANNELS) {
            return PcaReducer.spectrum(view, index, settings, workers);
        }
        try (ViewReader reader = view.open()) {
            ChannelStatistics statistics =
                    Screening.of(view.info(), reader, settings.get(Settings.ALLOW_MISSING), workers);
            return screened(ChannelScaling.of(index, view.info(), statistics, settings.get(Settings.STANDARDIZE)));
        }
    }

    /** Screens a view by the read that sketches it. */
    private static RankedView sketch(
            int index, ViewSource view, Sketches sketches, Settings settings, Workers workers) {
        try (ViewReader reader = view.open()) {
            WideView channels = new WideView(
                    index,
                    view.info(),
                    reader,
                    settings.get(Settings.STANDARDIZE),
                    settings.get(Settings.ALLOW_MISSING),
                    workers);
            sketches.take(index, channels, workers);
            return screened(channels.scaling());
        }
    }

    private static RankedView screened(ChannelScaling scaling) {
        return new Screened(scaling, (int) Math.max(0, Math.min(scaling.kept().length, scaling.degreesOfFreedom())));
    }

    /** Returns the factor that gives a view's scaled channels a mean variance of 1. */
    private static double level(ChannelScaling view) {
        return Math.sqrt(view.kept().length / view.totalVariance());
    }

    private static SharedView prepared(ChannelScaling view, ViewSource source) {
        return new SharedView(
                source, view.statistics().centring(), view.kept(), Vectors.scaled(view.scale(), level(view)));
    }

    private void requireRoom(SharedRequest request, ChannelLayout layout, long samples) {
        int p = request.components();
        long needed = Math.max(4L * Folds.COUNT, 2L * p + 2);
        if (samples < needed) {
            throw new InvalidInputException("The shared reduction holds out a quarter of the samples at a time, so " + p
                    + " components need at least " + needed + " samples, and there are " + samples
                    + ". Lower option 'components', or check option 'layout'.");
        }
        double tie = request.tie().orElse(0);
        if (tie > 0 && layout.minTied() < (tie < 1 ? 1 : p)) {
            throw new InvalidInputException((fullTie ? "Option 'method=corrca'" : "Option 'tie=" + tie + "'")
                    + " needs channels that mean the same in every subject: equal names, or equal counts and no names."
                    + " One subject has only "
                    + layout.minTied() + " in common with the others, for " + p + " components. "
                    + (fullTie ? "Use option 'method=pooled'." : "Leave the option out."));
        }
    }

    /** Returns the symmetric root of a view's covariance of its outputs, over the samples that it has. */
    private static Matrix frame(ChannelScaling view, Matrix covariance) {
        Eigen eigen = Eigen.of(covariance.scaled(
                (double) view.info().samples() / view.statistics().observed()));
        long rank = Arrays.stream(eigen.values())
                .filter(value -> value > MIN_OUTPUT_VARIANCE * eigen.values()[0])
                .count();
        if (rank < covariance.rows()) {
            throw new InvalidInputException(view.info().name() + " has only " + rank
                    + " independent directions that it can share with the other subjects, too few for "
                    + covariance.rows()
                    + " components. Lower option 'components', or pass option 'standardize=channel' if its"
                    + " channels differ much in scale.");
        }
        return eigen.map(Math::sqrt);
    }

    private ViewReduction reduction(ChannelScaling view, SharedFilters found, int index, Matrix frame) {
        Matrix toWhitened = frame.inverse();
        Matrix projection =
                toWhitened.times(onAllChannels(view, found.filters()[index])).scaled(level(view));
        Matrix axes = Eigen.orthonormalRows(Eigen.orthonormalRows(projection));
        Matrix whitening = projection.timesTransposed(axes);
        Matrix patterns =
                onAllChannels(view, found.patterns()[index]).transposed().scaled(1 / level(view));
        return ViewReduction.of(
                        view,
                        axes,
                        whitening,
                        whitening.inverse(),
                        found.outputs().isEmpty()
                                ? null
                                : toWhitened.times(found.outputs().get(index)))
                .withPatterns(mapsFromOthers ? patterns : patterns.times(frame));
    }

    /** Puts columns of zeros in for the dropped channels. */
    private static Matrix onAllChannels(ChannelScaling view, Matrix ofKept) {
        int[] kept = view.kept();
        if (kept.length == view.scale().length) {
            return ofKept;
        }
        Matrix all = new Matrix(ofKept.rows(), view.scale().length);
        for (int r = 0; r < ofKept.rows(); r++) {
            for (int c = 0; c < kept.length; c++) {
                all.set(r, kept[c], ofKept.get(r, c));
            }
        }
        return all;
    }

    private static List<Finding> findings(SharedRequest request, ChannelLayout layout, SharedFit fit) {
        List<Finding> findings = new ArrayList<>();
        Trial chosen = fit.chosen();
        if (fit.trials().size() > 1) {
            findings.add(Finding.of(
                    Finding.Code.CHOSEN_SETTING,
                    String.format(
                            Locale.ROOT,
                            "Cross-validation on %d blocks of time settled on option 'tie=%s' and option 'ridge=%s'."
                                    + " Each subject was predicted from the others with R² %.3f.",
                            Folds.COUNT,
                            plain(chosen.regularisation().tie()),
                            plain(chosen.regularisation().ridge()),
                            chosen.explained())));
        }
        if (request.tie().isEmpty() && layout.minTied() == 0) {
            findings.add(Finding.of(
                    Finding.Code.UNLIKE_CHANNELS,
                    "Not every subject has channels that correspond to another's, by name or by equal counts, so"
                            + " such subjects could not borrow filters and maps from the others. If their channels do"
                            + " correspond, give them equal names."));
        }
        return findings;
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
