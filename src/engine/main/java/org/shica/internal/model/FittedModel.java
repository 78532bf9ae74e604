package org.shica.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shica.Diagnostics;
import org.shica.Evidence;
import org.shica.InvalidInputException;
import org.shica.LiveTransform;
import org.shica.Posterior;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.SourceSink;
import org.shica.Timeline;
import org.shica.ViewInfo;
import org.shica.ViewSink;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.time.Interpolation;

/**
 * The one implementation of {@link SharedModel}.
 *
 * @param training the training data's sources, if the fit had them without reading the views again; never saved
 */
public record FittedModel(
        ModelState state, Resources resources, @Nullable Posterior training) implements SharedModel {
    public FittedModel(ModelState state, Resources resources) {
        this(state, resources, null);
    }

    public FittedModel(ModelState state) {
        this(state, Resources.defaults());
    }

    /** Returns what a model holds, to save it. */
    public static ModelState stateOf(SharedModel model) {
        if (model instanceof FittedModel fitted) {
            return fitted.state;
        }
        throw new InvalidInputException("This model was not made by shica. Give one that was fitted or loaded.");
    }

    @Override
    public double[][] trainingSources(Views fittedTo) {
        return training == null
                ? mean(asFitted(fittedTo))
                : Matrix.of(training.mean()).toArrays();
    }

    @Override
    public void trainingSources(Views fittedTo, SourceSink sink) {
        if (training == null) {
            run(asFitted(fittedTo), sink);
        } else {
            Matrix mean = Matrix.of(training.mean());
            sink.accept(
                    0,
                    mean.columns(),
                    mean.data(),
                    Matrix.of(training.variance()).data());
        }
    }

    @Override
    public int views() {
        return state.views().size();
    }

    @Override
    public int components() {
        return state.components();
    }

    @Override
    public String viewName(int view) {
        return state.view(view).name();
    }

    @Override
    public int inputIndex(int view) {
        return state.view(view).inputIndex();
    }

    @Override
    public int channels(int view) {
        return state.view(view).mean().length;
    }

    @Override
    public List<String> channelNames(int view) {
        return List.copyOf(state.view(view).channelNames());
    }

    @Override
    public Optional<ViewInfo.Origin> origin(int view) {
        return Optional.ofNullable(state.view(view).origin());
    }

    @Override
    public double[] mean(int view) {
        return state.view(view).mean().clone();
    }

    @Override
    public double[][] unmixing(int view) {
        return state.view(view).unmixing().toArrays();
    }

    @Override
    public double[][] mixing(int view) {
        return state.view(view).mixing().toArrays();
    }

    @Override
    public double[][] noiseVariance() {
        return state.views().stream().map(view -> view.noiseVariance().clone()).toArray(double[][]::new);
    }

    @Override
    public double[] delays() {
        double[] delays = new double[views()];
        Arrays.setAll(delays, i -> inTime(offset(i) + state.view(i).latency().subject()));
        return delays;
    }

    @Override
    public double[][] componentDelays() {
        return IntStream.range(0, views())
                .mapToObj(i -> Vectors.map(state.view(i).latency().totals(), late -> inTime(offset(i) + late)))
                .toArray(double[][]::new);
    }

    /** Returns the largest lag of a view's runs in the fit. */
    private double offset(int view) {
        Matrix offsets = state.diagnostics().tables().get(Evidence.OFFSETS);
        return offsets == null || view >= offsets.rows()
                ? 0
                : Arrays.stream(offsets.row(view))
                        .boxed()
                        .max(Comparator.comparingDouble(Math::abs))
                        .orElseThrow();
    }

    private double inTime(double samples) {
        Timeline timeline = state.diagnostics().timeline();
        return timeline.hasRate() ? samples / timeline.samplingRate() : samples;
    }

    @Override
    public Map<String, String> settings() {
        return state.settings();
    }

    @Override
    public Diagnostics diagnostics() {
        return state.diagnostics();
    }

    @Override
    public SharedModel using(Resources other) {
        return new FittedModel(state, other, training);
    }

    @Override
    public void transform(Views data, SourceSink sink, int... from) {
        run(select(data, from), sink);
    }

    @Override
    public double[][] transform(Views data, int... from) {
        return mean(select(data, from));
    }

    @Override
    public Posterior posterior(Views data, int... from) {
        Selection selection = select(data, from);
        Posterior posterior = new Posterior(rows(components(), selection), rows(components(), selection));
        run(selection, (first, samples, mean, variance) -> {
            scatter(mean, first, samples, posterior.mean());
            scatter(variance, first, samples, posterior.variance());
        });
        return posterior;
    }

    @Override
    public List<double[][]> transformEach(Views data, int... from) {
        ViewMatching matching = ViewMatching.asGiven(this, Selection.names(data.sources()), from);
        long[] samples =
                data.sources().stream().mapToLong(view -> view.info().samples()).toArray();
        long total = Arrays.stream(matching.inputs()).mapToLong(k -> samples[k]).sum();
        Memory.require(8 * total * components(), 0, "The result", "take it block by block with a ViewSink");
        double[][][] each = new double[data.count()][][];
        Arrays.stream(matching.inputs()).forEach(k -> each[k] = new double[components()][Math.toIntExact(samples[k])]);
        transformEach(data, (k, first, count, values) -> scatter(values, first, count, each[k]), from);
        return Arrays.stream(matching.inputs()).mapToObj(k -> each[k]).toList();
    }

    @Override
    public void transformEach(Views data, ViewSink sink, int... from) {
        ViewMatching matching = ViewMatching.asGiven(this, Selection.names(data.sources()), from);
        EachView.run(state, data.sources(), matching, new Workers(resources), sink);
    }

    @Override
    public double[][] filters(int view) {
        return EachView.filters(state, view).toArrays();
    }

    @Override
    public double[][] backProjection(int view, int... components) {
        return EachView.backProjection(state, view, components).toArrays();
    }

    @Override
    public LiveTransform live(int... views) {
        state.requireSampleBySample(true);
        return new Live(
                state.sources(),
                Arrays.stream(ViewMatching.selected(state, views))
                        .mapToObj(state::view)
                        .toList());
    }

    @Override
    public double[][] predict(Views data, int target, int... from) {
        ViewModel view = state.view(target);
        Selection selection = Selection.predicting(state, data.sources(), target, from, new Workers(resources));
        double[][] prediction = rows(view.mean().length, selection);
        ViewInfo info = selection.sources().get(0).info();
        SourceSink mixing = (first, samples, mean, variance) -> {
            Matrix sources = Matrix.of(components(), samples, (a, t) -> mean[a * samples + t]);
            int height = Math.max(1, (1 << 20) / samples);
            for (int top = 0; top < prediction.length; top += height) {
                int channels = Math.min(height, prediction.length - top);
                double[] block = view.mixing()
                        .block(top, 0, channels, components())
                        .times(sources)
                        .data();
                for (int c = 0; c < channels; c++) {
                    Vectors.shift(block, c * samples, (c + 1) * samples, view.mean()[top + c]);
                    System.arraycopy(block, c * samples, prediction[top + c], (int) first, samples);
                }
            }
        };
        if (view.latency().isNone()) {
            run(selection, mixing);
        } else {
            double[] early =
                    Vectors.scaled(view.latency().totals(), -state.rules(false).stretch(info));
            Matrix late = Interpolation.advanced(
                    Matrix.of(mean(selection)), early, info.timeline().borders());
            mixing.accept(0, late.columns(), late.data(), late.data());
        }
        return prediction;
    }

    @Override
    public double[] score(Views data) {
        List<PredictionError> errors = PredictionError.forEachView(state);
        LeaveOneOut.run(
                state,
                data.sources(),
                new Workers(resources),
                stretch -> errors.get(stretch.view()).add(stretch));
        return IntStream.range(0, views())
                .mapToDouble(i -> errors.get(i).r2(state.view(i).mixing()))
                .toArray();
    }

    @Override
    public SharedModel addView(ViewSource view, double[][] trainingSources) {
        return new FittedModel(NewView.add(state, view, Matrix.of(trainingSources), new Workers(resources)), resources);
    }

    @Override
    public String toString() {
        return "a " + settings().get("method") + " model of " + views() + " views and " + components() + " components";
    }

    private void run(Selection selection, SourceSink sink) {
        Transform.run(state, selection, new Workers(resources), sink);
    }

    private double[][] mean(Selection selection) {
        double[][] sources = rows(components(), selection);
        run(selection, (first, samples, mean, variance) -> scatter(mean, first, samples, sources));
        return sources;
    }

    private Selection select(Views data, int[] from) {
        return Selection.of(state, data.sources(), from, Preparation.NEW, new Workers(resources));
    }

    private Selection asFitted(Views data) {
        return Selection.of(state, data.sources(), new int[0], Preparation.TRAINING, new Workers(resources));
    }

    private static double[][] rows(int count, Selection selection) {
        long samples = selection.samples();
        Memory.require(8 * samples * count, 0, "The result", "take it block by block with a SourceSink");
        return new double[count][Math.toIntExact(samples)];
    }

    private static void scatter(double[] block, long first, int samples, double[][] rows) {
        for (int a = 0; a < rows.length; a++) {
            System.arraycopy(block, a * samples, rows[a], (int) first, samples);
        }
    }
}
