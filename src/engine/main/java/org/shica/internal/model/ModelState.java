package org.shica.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.ChannelNames;
import org.shica.internal.data.clean.Cleaning;
import org.shica.internal.data.clean.DescribedView;
import org.shica.internal.methods.Methods;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.plan.BreakRule;
import org.shica.internal.plan.DelayRule;
import org.shica.internal.plan.Settings;
import org.shica.internal.plan.SpikeRule;

/**
 * Everything that a saved model must hold.
 *
 * @param inputViews how many views were given to the fit, skipped ones included
 * @param centresRuns whether the training data had several runs, each centred on its own
 */
public record ModelState(
        List<ViewModel> views,
        int inputViews,
        SourceModel sources,
        boolean centresRuns,
        Map<String, String> settings,
        FitRecord diagnostics)
        implements Serializable {
    public ModelState {
        views = List.copyOf(views);
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
    }

    public int components() {
        return views.get(0).noiseVariance().length;
    }

    /** Returns the sum of the views' inverse noise variances for a component. */
    double precision(int component) {
        return views.stream()
                .mapToDouble(view -> 1 / view.noiseVariance()[component])
                .sum();
    }

    /** Returns one view, and refuses an index that the model does not have. */
    public ViewModel view(int index) {
        if (index < 0 || index >= views.size()) {
            throw new InvalidInputException(
                    "The model has no subject " + index + ". Its subjects count from 0 to " + (views.size() - 1) + ".");
        }
        return views.get(index);
    }

    /**
     * Returns a model of other views whose result for a sample does not depend on the block that it is in: it centres
     * with the views' means, never with a run's own.
     */
    public ModelState blockwise(List<ViewModel> others) {
        requireSampleBySample(false);
        return new ModelState(others, others.size(), sources, false, Map.of(), diagnostics);
    }

    /** Refuses a model whose result for a sample depends on later ones, through its cleaning or, if asked, its centring. */
    void requireSampleBySample(boolean centring) {
        if (cleaning().needsWholeRuns()) {
            throw new InvalidInputException(
                    "This model cleans whole runs ("
                            + String.join(", ", cleaning().options())
                            + "), which needs the future, so it cannot take samples as they arrive or block by block. Transform whole runs on one machine, or clean the data yourself and fit with option 'clean=none'.");
        } else if (!views.stream().allMatch(view -> view.latency().isNone())) {
            throw new InvalidInputException(
                    "This model moves each subject by a delay, which needs the future, so it cannot take samples as they arrive or block by block. Transform whole runs on one machine, or fit without option 'delays'.");
        } else if (centring && centresRuns) {
            throw new InvalidInputException(
                    "This model centres each run on its own mean, which needs the future, so it cannot take samples as they arrive. Transform whole runs, or fit with option 'centre=together'.");
        }
    }

    /** Refuses a recording that has other channels than one of the views. */
    public void requireSameChannels(int index, ViewInfo info) {
        ViewModel model = view(index);
        String fitted = "subject " + index + " of the model (" + model.name() + ")";
        if (info.channels() != model.mean().length) {
            throw new InvalidInputException(
                    info.name() + " has " + info.channels() + " channels, but " + fitted + " has " + model.mean().length
                            + ". Give the channels that it was fitted on, and check the order of the subjects, option"
                            + " 'layout', option 'mask' and option 'pick'.");
        }
        if (info.channelNames().equals(model.channelNames())) {
            return;
        }
        List<String> names = ChannelNames.canonical(info.channelNames());
        List<String> known = ChannelNames.canonical(model.channelNames());
        for (int c = 0; c < Math.min(names.size(), known.size()); c++) {
            if (!names.get(c).equals(known.get(c))) {
                throw new InvalidInputException(info.name() + " has " + info.describeChannel(c) + " where " + fitted
                        + " has " + model.channelNames().get(c) + ". Give the same channels in the same order.");
            }
        }
    }

    /** Returns the options of the fit. */
    public Settings options() {
        return Settings.of(settings);
    }

    /** Returns what is done to a view before it is centred. */
    public Cleaning cleaning() {
        return cleaning(options());
    }

    /** A spike would spoil all of a newcomer's filters, so it is looked for even if the fit met none. */
    Cleaning newcomerCleaning() {
        Settings options = options();
        return cleaning(
                options.with(Settings.SPIKES, options.find(Settings.SPIKES).orElse(SpikeRule.DROP)));
    }

    private static Cleaning cleaning(Settings options) {
        Cleaning stated = Cleaning.of(options);
        return stated.equals(Cleaning.NONE)
                ? stated
                : stated.forMethod(Methods.of(options).offers());
    }

    /** Returns a view that states its rate, if cleaning needs one: a bare array is taken to have that of the fit. */
    ViewSource rated(ViewSource view) {
        Timeline own = view.info().timeline();
        return own.hasRate() || !cleaning().needsWholeRuns()
                ? view
                : new DescribedView(
                        view,
                        view.info()
                                .withTimeline(own.withSamplingRate(
                                        diagnostics.timeline().samplingRate())));
    }

    OpenView.Rules rules(boolean partOfStudy) {
        return new OpenView.Rules(
                centresRuns,
                options().get(Settings.ALLOW_MISSING),
                partOfStudy,
                diagnostics.timeline().samplingRate());
    }

    /** Returns m × p. */
    Matrix noiseVariance() {
        return Matrix.of(views.stream().map(ViewModel::noiseVariance).toArray(double[][]::new));
    }

    public ModelState withViews(List<ViewModel> others) {
        return new ModelState(others, inputViews, sources, centresRuns, settings, diagnostics);
    }

    /** Returns whether the method can leave samples out. */
    boolean leavesGaps() {
        return Methods.of(options()).offers().contains(Option.Need.MISSING_SAMPLES);
    }

    /** Returns the model for views that have been through a {@link Preparation}. */
    public ModelState withoutCleaning() {
        return new ModelState(
                views.stream()
                        .map(view ->
                                view.withLatency(new Latency(0, view.latency().components())))
                        .toList(),
                inputViews,
                sources,
                centresRuns,
                Cleaning.NONE
                        .writtenTo(options())
                        .with(Settings.BREAKS, BreakRule.KEEP)
                        .with(Settings.DELAYS, DelayRule.NONE)
                        .asMap(),
                diagnostics);
    }

    /** Returns the model with one more view, last among the inputs too. The tables stay those of the fit. */
    ModelState withView(ViewModel view, List<Finding> findings) {
        List<ViewModel> more = new ArrayList<>(views);
        more.add(new ViewModel(
                view.name(),
                inputViews,
                view.channelNames(),
                view.mean(),
                view.unmixing(),
                view.mixing(),
                view.noiseVariance(),
                view.latency(),
                view.origin()));
        List<Finding> ofTheView = findings.stream()
                .map(found -> new Finding(found.code(), found.text(), List.of(inputViews), found.components()))
                .toList();
        return new ModelState(
                more, inputViews + 1, sources, centresRuns, settings, diagnostics.withFindings(ofTheView));
    }
}
