package org.shica.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Reduction;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Spans;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.CleaningFindings;
import org.shica.internal.data.clean.DescribedView;
import org.shica.internal.data.clean.Survey;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.data.time.Misalignment;
import org.shica.internal.data.time.MovedView;
import org.shica.internal.methods.Reducers;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedReducer;
import org.shica.internal.reduction.ViewReduction;

/**
 * Fits one more view to the training data's sources ŝ = E[s|x].
 *
 * <p>The new view's noise is independent of ŝ, so regressing its whitened rows on ŝ gives their mixing matrix, which
 * the model says is Uᵀ diag ρ with an orthogonal U. The nearest such matrix stays well behaved where a component is
 * weak, as an inverse would not.
 */
final class NewView {
    private static final double MAX_CORRELATION = Math.tanh(Loadings.MAX_ANGLE);

    /** Relative to a view's values: how far its means must spread to identify it, and how closely a copy's agree. */
    private static final double DISTINCT_MEANS = 1e-6;

    private static final double EQUAL_MEANS = 1e-12;

    /** A view is flagged below this part of what the median view shares beyond chance. */
    private static final double MIN_OF_MEDIAN = 0.25;

    /** Each of the folds needs two samples. */
    private static final int MIN_SAMPLES = 2 * Folds.COUNT;

    private NewView() {}

    static ModelState add(ModelState state, ViewSource raw, Matrix sources, Workers workers) {
        Cleaning cleaning = state.newcomerCleaning();
        List<Finding> findings = new ArrayList<>();
        ViewSource mended = mended(state, state.rated(raw), findings, workers);
        ViewSource cleaned = cleaning.apply(mended);
        int p = state.components();
        requireTrainingShape(state, cleaned, sources);
        GroupFilters group = GroupFilters.of(state, cleaned.info());
        NewViewTiming timing = new NewViewTiming(state, sources, workers);
        boolean whole = cleaned.info().samples() == sources.columns();
        ViewSource placed = whole ? cleaned : new Placement(state, sources, group, workers).of(cleaned, findings);
        int lag = whole ? timing.lag(cleaned) : 0;
        Matrix lags = Matrix.of(1, placed.info().runs().size(), (row, run) -> lag);
        ViewSource source = MovedView.of(placed, lags.data(), state.leavesGaps());
        Misalignment.finding(lags, List.of(placed.info()))
                .filter(unused -> !timing.isDelay(lag))
                .ifPresent(findings::add);
        Settings settings = state.options().with(Settings.COMPONENTS, p);
        // The other reductions learn from the view alone, which serves only with all of the stimulus and no channel to
        // spare.
        boolean borrows = settings.reduction() == Reduction.SHARED
                || (group.exist()
                        && (!whole
                                || (settings.reduction() == Reduction.PCA
                                        && source.info().channels() > p)
                                || 2 * source.info().timeline().missingSamples() > sources.columns()));
        Reduced reduced = borrows
                ? SharedReducer.newView(source, group.exist() ? 1 : p, p, settings, workers)
                : Reducers.of(settings).reduceNew(source, sources, settings, workers);
        Optional<GroupFilters> prior = Optional.of(group).filter(unused -> borrows);
        refuseKnown(state, reduced.views().get(0));
        ViewModel view = timing.fitted(
                source, timing.isDelay(lag) ? lag : 0, late -> fit(state, prior, reduced, source, late, workers));

        // Played backwards, the sources are as smooth as before and share nothing with the view.
        Matrix backwards = Matrix.of(p, sources.columns(), (a, t) -> sources.get(a, sources.columns() - 1 - t));
        Reduced unrelated = !borrows && settings.reduction() == Reduction.SRM
                ? Reducers.of(settings).reduceNew(source, backwards, settings, workers)
                : reduced;
        findings.addAll(reduced.findings());
        CleaningFindings.of(cleaning, List.of(mended), List.of(cleaned)).stream()
                .filter(found -> found.code() == Finding.Code.MUCH_CENSORED || found.code() == Finding.Code.SPIKE)
                .forEach(findings::add);
        littleShared(state, view, fit(state, prior, unrelated, source, backwards, workers))
                .ifPresent(findings::add);
        return state.withView(view, findings);
    }

    /** A recording in one piece takes the runs of the fit, which may have found their borders. */
    private static ViewSource mended(ModelState state, ViewSource view, List<Finding> findings, Workers workers) {
        ViewInfo info = view.info();
        Timeline fitted = state.diagnostics().timeline();
        List<Long> starts = Arrays.stream(Spans.borders(fitted.runs().stream().mapToLong(Long::longValue)))
                .skip(1)
                .boxed()
                .toList();
        ViewSource split = info.runs().size() == 1 && info.samples() == fitted.samples()
                ? new DescribedView(view, info.withTimeline(info.timeline().withRunsAt(starts)))
                : view;
        boolean leavesGaps = state.leavesGaps();
        return Survey.of(new LocalExecutors(List.of(split), workers), state.options(), Survey.Search.NONE)
                .map(survey -> {
                    findings.addAll(survey.findings(List.of(info), leavesGaps));
                    return survey.mending(0, leavesGaps, null).apply(split);
                })
                .orElse(split);
    }

    /** Where even the usual view would not stand out from chance, a view that does not is no cause for a warning. */
    private static Optional<Finding> littleShared(ModelState state, ViewModel view, ViewModel unrelated) {
        List<ComponentQuality> quality = state.diagnostics().componentQuality();
        int[] real = IntStream.range(0, state.components())
                .filter(a -> quality.isEmpty() || quality.get(a).verdict() != ComponentQuality.Verdict.CHANCE)
                .toArray();
        if (real.length == 0) {
            return Optional.of(Finding.of(
                    Finding.Code.NOT_CHECKED,
                    "The model has no shared component, so it cannot tell whether " + view.name()
                            + " is aligned with the others."));
        }
        double[] known = state.views().stream()
                .mapToDouble(one -> share(one, real))
                .sorted()
                .toArray();
        double chance = share(unrelated, real);
        double usual = known[known.length / 2];
        double usualExcess = usual - chance;
        double chanceSpread = chance * (1 - chance);
        if (share(view, real) - chance >= MIN_OF_MEDIAN * Math.max(usualExcess, chanceSpread)) {
            return Optional.empty();
        }
        String figures = String.format(
                Locale.ROOT,
                "%.0f%% of its components' variance, where chance gives %.0f%% and the usual subject has %.0f%%.",
                100 * share(view, real),
                100 * chance,
                100 * usual);
        return Optional.of(
                usualExcess > chanceSpread
                        ? Finding.of(
                                Finding.Code.LITTLE_SHARED,
                                view.name() + " shares little beyond chance: " + figures
                                        + " Check that it saw the same stimulus, in the same order and from the same"
                                        + " start.")
                        : Finding.of(
                                Finding.Code.NOT_CHECKED,
                                "The recording is too short and smooth to tell whether " + view.name()
                                        + " is aligned with the others. It shares " + figures));
    }

    private static double share(ViewModel view, int[] components) {
        return Arrays.stream(Vectors.select(view.noiseVariance(), components))
                .map(noise -> 1 / (1 + noise))
                .average()
                .orElseThrow();
    }

    private static ViewModel fit(
            ModelState state,
            Optional<GroupFilters> prior,
            Reduced reduced,
            ViewSource source,
            Matrix sources,
            Workers workers) {
        int p = state.components();
        ViewReduction reduction = reduced.views().get(0);
        if (prior.isPresent()) {
            return SharedNewView.fit(state, prior.get(), reduction, source, sources, workers);
        }
        Matrix whitened = reduction.read(Stretches.of(0, sources.columns())).run(source, workers);
        BitSet missing = reduction.statistics().centring().missing();
        Matrix present = Matrix.of(p, sources.columns(), (a, t) -> missing.get(t) ? 0 : sources.get(a, t));
        double[] variance =
                sourceVariance(state, present, reduction.statistics().observed());
        double[] deviation = Vectors.map(variance, Math::sqrt);
        double[] inverseDeviation = Vectors.map(deviation, value -> 1 / value);
        Matrix seen = present.scaledRows(inverseDeviation);
        Matrix regression =
                Eigen.of(seen.timesTransposed(seen)).map(value -> 1 / value).times(seen.timesTransposed(whitened));
        Loadings loadings = loadings(regression);
        return ViewModel.of(
                reduction,
                loadings.modelUnmixing(0).scaledRows(deviation),
                loadings.modelMixing(0).scaledColumns(inverseDeviation),
                loadings.noiseVariance().scaledColumns(variance).row(0));
    }

    /**
     * A fixed density, or scales from held-out data, give the sources a variance other than 1, and the difference is not
     * the new view's noise. It is the variance of their estimate and of that estimate's error together.
     */
    static double[] sourceVariance(ModelState state, Matrix estimates, long samples) {
        double[] variance = estimates.timesTransposed(estimates).diagonal();
        SourceModel model = state.sources();
        // Filters that were scaled on held-out data agree too well on their own, and that excess is no signal.
        double most = model instanceof SourceModel.PosteriorMean ? Double.POSITIVE_INFINITY : 1;
        Arrays.setAll(
                variance,
                a -> model instanceof SourceModel.PlainMean
                        ? 1
                        : Math.min(most, variance[a] / samples + 1 / (1 + state.precision(a))));
        return variance;
    }

    /** Takes the transposed mixing matrix. */
    private static Loadings loadings(Matrix regression) {
        int p = regression.rows();
        double[] strengths = Vectors.map(regression.timesTransposed(regression).diagonal(), Math::sqrt);
        Matrix unmixing = Eigen.orthonormalRows(regression.scaledRows(strengths));
        double[] correlations = regression.timesTransposed(unmixing).diagonal();
        Matrix angles = Matrix.of(1, p, (i, a) -> Loadings.angleOf(Loadings.clamp(correlations[a], MAX_CORRELATION)));
        return new Loadings(new Matrix[] {unmixing}, angles);
    }

    /**
     * The model keeps no samples, but the channels' means are a recording's fingerprint, unless it was centred or scaled
     * to one mean.
     */
    private static void refuseKnown(ModelState state, ViewReduction added) {
        double[] mean = added.statistics().mean();
        double size = Vectors.maxAbs(mean)
                + Math.sqrt(Vectors.maxAbs(added.statistics().variance()));
        DoubleSummaryStatistics range = IntStream.range(0, mean.length)
                .filter(c -> added.scale()[c] > 0)
                .mapToDouble(c -> mean[c])
                .summaryStatistics();
        boolean identifying = range.getMax() - range.getMin() > DISTINCT_MEANS * size;
        if (!identifying) {
            return;
        }
        for (ViewModel known : state.views()) {
            if (known.mean().length == mean.length
                    && IntStream.range(0, mean.length)
                            .allMatch(c -> Math.abs(mean[c] - known.mean()[c]) <= EQUAL_MEANS * size)) {
                throw new InvalidInputException(added.info().name() + " holds the same recording as " + known.name()
                        + ", which the model already has. Give a subject that is not in it.");
            }
        }
    }

    private static void requireTrainingShape(ModelState state, ViewSource source, Matrix sources) {
        long samples = state.diagnostics().samples();
        if (source.info().samples() > samples || source.info().samples() < Math.min(samples, MIN_SAMPLES)) {
            throw new InvalidInputException(
                    source.info().name() + " has " + source.info().samples() + " samples, but the model was fitted on "
                            + samples + ". Give a recording of the training stimulus, or of " + MIN_SAMPLES
                            + " samples of it or more. Cut a longer one with option 'window'.");
        }
        List<Long> runs = state.diagnostics().timeline().runs();
        if (runs.size() > 1
                && source.info().samples() == samples
                && source.info().runs().size() > 1
                && !runs.equals(source.info().runs())) {
            throw new InvalidInputException(source.info().name() + " has runs of "
                    + source.info().runs() + " samples, but the model was fitted on " + runs
                    + ". Give the same runs, in the same order.");
        }
        if (sources.rows() != state.components()
                || sources.columns() != samples
                || !Double.isFinite(Vectors.maxAbs(sources.data()))) {
            throw new InvalidInputException("The training sources must be " + state.components() + " × " + samples
                    + " finite numbers, but " + sources + " was given. Give the sources of the model's own fit.");
        }
    }
}
