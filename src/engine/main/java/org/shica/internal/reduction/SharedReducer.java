package org.shica.internal.reduction;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Presence;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.Screening;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.PcaPlan;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.plan.SharedPlan;
import org.shica.internal.reduction.heldout.Subsample;
import org.shica.internal.reduction.shared.ChannelLayout;
import org.shica.internal.reduction.shared.SharedFilters;
import org.shica.internal.reduction.shared.SharedFit;
import org.shica.internal.reduction.shared.SharedProblem;
import org.shica.internal.reduction.shared.SharedSearch;
import org.shica.internal.reduction.shared.Trial;
import org.shica.internal.reduction.whitened.Overlap;

/**
 * Takes the directions among all channels on which the views agree: see {@link SharedSearch}.
 *
 * @param mapsFromOthers whether the way back to a view's channels starts from the mean of the other views' outputs, and
 *     not from its own whitened rows
 * @param fullTie whether all views have one filter, whatever the options say
 * @param counts whether the outputs that are shared are counted, and put first
 */
public record SharedReducer(boolean mapsFromOthers, boolean fullTie, boolean counts) implements Reducer {
    /** With fewer samples there is too little time to hold any out. */
    public static final int MIN_SAMPLES = 4 * Folds.COUNT;

    /** Up to this many channels a view's rank is cheap to find first. With more, its outputs show a rank too low. */
    private static final int MAX_RANKED_CHANNELS = 128;

    /** A view that joins a model is fitted on this many of its principal axes at most. */
    private static final int NEW_VIEW_AXES = 320;

    /** An output with less than this share of the largest variance in its view is rounding error. */
    private static final double MIN_OUTPUT_VARIANCE = 1e-13;

    /** A view with its rank, and with its principal axes if it is to be sketched. */
    private record Screened(
            ChannelScaling scaling, int rank, @Nullable ViewReduction axes) implements RankedView, Serializable {}

    @Override
    public String title() {
        return "the filters whose outputs agree most between subjects (Multiset CCA on all channels, with a ridge and"
                + " a tie between subjects' filters)";
    }

    @Override
    public Reduced reduce(Executors inputs, Plan plan, Workers workers) {
        Settings settings = plan.settings();
        boolean wide = plan.shared().wide();
        Optional<JointFolds> joint = plan.oneRead()
                ? JointFolds.of(
                        inputs.views(),
                        new Folds(inputs.infos().get(0).samples()).spans(),
                        plan.shared().single(),
                        settings,
                        workers)
                : Optional.empty();
        UsableViews<Screened> usable = UsableViews.of(
                joint.map(sums -> sums.spectra().stream()
                                .map(view -> new Screened(view.scaling(), view.rank(), null))
                                .toList())
                        .orElseGet(() -> inputs.each(
                                "Screening the recordings",
                                i -> screening(plan.pca().get(i), wide, settings))),
                settings);
        List<ChannelScaling> views =
                usable.views().stream().map(Screened::scaling).toList();
        List<ViewInfo> infos = views.stream().map(ChannelScaling::info).toList();
        ChannelLayout layout = wide
                ? ChannelLayout.ofAll(infos)
                : ChannelLayout.of(
                        infos, views.stream().map(ChannelScaling::kept).toList());
        // A default number of components leaves the folds enough samples.
        int p = settings.find(Settings.COMPONENTS).orElse((int)
                Math.max(1, Math.min(usable.components(), infos.get(0).samples() / Folds.COUNT)));
        SharedProblem.Request request = new SharedProblem.Request(
                p,
                counts,
                fullTie ? Optional.of(1.0) : settings.find(Settings.TIE),
                settings.find(Settings.RIDGE),
                mapsFromOthers,
                plan.shared(),
                settings.get(Settings.SEED));
        Presence presence = new Presence(
                views.get(0).info().samples(),
                views.stream()
                        .map(view -> view.statistics().centring().missing())
                        .toArray(BitSet[]::new));
        Overlap.requireLinked(views.stream().map(ChannelScaling::info).toList(), presence);
        requireRoom(request, layout, views.get(0).info().samples());

        Executors executors = inputs.only(usable.inputs());
        List<Narrowed> narrowed = wide ? narrowed(usable.views(), layout, request) : List.of();
        Counting.Counted counted;
        Subsample part;
        try (Owner owner = new Owner()) {
            List<Executors.Band> bands = wide
                    ? narrowed.stream().map(Narrowed::band).toList()
                    : views.stream().map(ChannelRows::band).toList();
            SharedPlan route = request.plan();
            StackedRows rows = route.streams()
                    ? executors.stream(Pca.STAGE, bands, route.tile(), route.single(), owner)
                    : executors.stack(Pca.STAGE, bands, route.tile(), route.single(), owner);
            SharedProblem problem = new SharedProblem(
                    rows,
                    wide ? Narrowed.layout(narrowed) : layout,
                    presence,
                    request,
                    joint.map(sums -> fold -> sums.sums(fold, usable.inputs())),
                    workers,
                    owner);
            SharedSearch search = new SharedSearch(problem, workers);
            part = Subsample.of(views, p, problem::kept);
            counted = counts
                    ? Counting.of(
                            search,
                            part,
                            new SharedCount.Tests(views, executors, part, request.seed(), workers),
                            workers)
                    : new Counting.Counted(search.solve(search.tune()).leading(), Optional.empty(), true);
        }
        SharedFilters found = wide ? onChannels(counted.filters(), narrowed, executors, layout) : counted.filters();

        List<Matrix> frames = IntStream.range(0, views.size())
                .mapToObj(i -> frame(views.get(i), found.fit().own()[i]))
                .toList();
        ViewReduction[] reductions = new ViewReduction[views.size()];
        workers.forWork(10.0 * request.components() * request.components() * layout.total())
                .forEach(
                        "",
                        reductions.length,
                        (i, slot) -> reductions[i] = reduction(views.get(i), found, i, frames.get(i)));
        return usable.noting(findings(request, layout, found.fit(), counted.timeTuned()))
                .reduced(
                        List.of(reductions),
                        joint.map(JointFolds::whole).orElse(null),
                        new SharedOutputs(found.fit(), frames, presence, !fullTie, part, counted.count()));
    }

    @Override
    public Reduced reduceNew(ViewSource view, Matrix sources, Settings settings, Workers workers) {
        return newView(view, sources.rows(), sources.rows(), settings, workers);
    }

    /** Keeps many principal axes of a view that must have so many, among which its filters are then fitted to the sources. */
    public static Reduced newView(ViewSource view, int needed, int components, Settings settings, Workers workers) {
        return PcaReducer.alone(view, needed, Math.max(NEW_VIEW_AXES, components), settings, workers);
    }

    private static List<Narrowed> narrowed(List<Screened> views, ChannelLayout layout, SharedProblem.Request request) {
        List<Sketch> sketches = Sketch.of(
                views.stream().map(Screened::scaling).toList(),
                layout,
                request.plan().sketchRows(),
                request.seed());
        return IntStream.range(0, views.size())
                .mapToObj(i -> new Narrowed(sketches.get(i), Objects.requireNonNull(views.get(i).axes)))
                .toList();
    }

    private SharedFilters onChannels(
            SharedFilters found, List<Narrowed> views, Executors executors, ChannelLayout layout) {
        Matrix[] filters = new Matrix[views.size()];
        Arrays.setAll(filters, i -> views.get(i).onChannels(found.filters()[i]));
        List<ChannelScaling> scalings =
                views.stream().map(view -> view.sketch().view()).toList();
        return new SharedFilters(
                filters, WideMaps.of(found, scalings, executors, layout, mapsFromOthers), found.outputs(), found.fit());
    }

    private static Executors.Task<Screened> screening(PcaPlan plan, boolean wide, Settings settings) {
        return (view, workers) -> {
            // The default number of components depends on the ranks.
            boolean ranked = settings.find(Settings.COMPONENTS).isEmpty();
            if (wide || ranked || view.info().channels() <= MAX_RANKED_CHANNELS) {
                Spectrum spectrum = new Pca(plan, settings, SampleSpectrum.Keep.AXES).run(view, workers);
                return new Screened(
                        spectrum.scaling(),
                        spectrum.rank(),
                        wide && spectrum.rank() > 0 ? spectrum.leading(spectrum.rank()) : null);
            }
            try (ViewReader reader = view.open()) {
                ChannelStatistics statistics =
                        Screening.of(view.info(), reader, settings.get(Settings.ALLOW_MISSING), workers);
                ChannelScaling scaling = ChannelScaling.of(view.info(), statistics, settings.get(Settings.STANDARDIZE));
                return new Screened(
                        scaling, (int) Math.max(0, Math.min(scaling.kept().length, scaling.degreesOfFreedom())), null);
            }
        };
    }

    private void requireRoom(SharedProblem.Request request, ChannelLayout layout, long samples) {
        int p = request.components();
        long needed = Math.max(MIN_SAMPLES, 2L * p + 2);
        if (samples < needed) {
            throw new InvalidInputException("The shared reduction holds out a quarter of the samples at a time, so " + p
                    + " components need at least " + needed + " samples, and there are " + samples
                    + ". Lower option 'components', or check option 'layout'.");
        }
        double tie = request.tie().orElse(0.0);
        if (tie > 0 && layout.minTied() < (tie < 1 ? 1 : p)) {
            throw new InvalidInputException((fullTie ? "Option 'method=corrca'" : "Option 'tie=" + tie + "'")
                    + " needs channels that mean the same in every subject: equal names, or equal counts and no names."
                    + " One subject has only " + layout.minTied() + " in common with the others, for " + p
                    + " components. " + (fullTie ? "Use option 'method=auto'." : "Leave the option out."));
        }
    }

    /** Returns the symmetric root of a view's covariance of its outputs, over the samples that it has. */
    private static Matrix frame(ChannelScaling view, Matrix covariance) {
        Eigen eigen = Eigen.of(covariance.scaled(
                (double) view.info().samples() / view.statistics().observed()));
        // A view whose rank was checked has enough directions. Its filters may still be nearly dependent, by chance.
        double least =
                view.info().channels() <= MAX_RANKED_CHANNELS ? covariance.rows() * Math.ulp(1.0) : MIN_OUTPUT_VARIANCE;
        long rank = Arrays.stream(eigen.values())
                .filter(value -> value > least * eigen.values()[0])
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
                toWhitened.times(view.spread(found.filters()[index])).scaled(view.level());
        Matrix axes = Eigen.orthonormalRows(Eigen.orthonormalRows(projection));
        Matrix whitening = projection.timesTransposed(axes);
        Matrix patterns = view.spread(found.patterns()[index]).transposed().scaled(1 / view.level());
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

    private static List<Finding> findings(
            SharedProblem.Request request, ChannelLayout layout, SharedFit fit, boolean timeTuned) {
        List<Finding> findings = new ArrayList<>();
        Trial chosen = fit.chosen();
        if (fit.trials().size() > 1 && !timeTuned) {
            findings.add(Finding.of(
                    Finding.Code.CHOSEN_SETTING,
                    "Held-out time sees too little of the response to tune the filters, so they took option 'tie="
                            + plain(chosen.regularisation().tie()) + "' and option 'ridge="
                            + plain(chosen.regularisation().ridge()) + "'."));
        } else if (fit.trials().size() > 1) {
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
