package org.shica;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A fitted model: view i is x = mean + mixing (s + noise), and unmixing (x − mean) gives s + noise back.
 * With {@linkplain Shica#shrinkage shrinkage} the mixing matrices are pulled toward the group, and no longer invert the
 * unmixing matrices exactly.
 *
 * <p>A model is immutable, thread-safe and needs no closing. Every array returned is a copy. Components have unit
 * variance and are ordered by the variance that they explain. Only shica implements this interface, and it may gain
 * methods.
 */
public interface SharedModel {
    /** Returns m, the number of views. Views that the fit skipped are not counted, and have no index. */
    int views();

    /** Returns p, the number of shared components. */
    int components();

    /** Returns a view's name. */
    String viewName(int view);

    /** Returns a view's position among the views that were given to the fit, skipped ones included. */
    int inputIndex(int view);

    /** Returns a view's number of channels. */
    int channels(int view);

    /** Returns a view's channel names, or nothing if they were unnamed. */
    List<String> channelNames(int view);

    /** Returns what a view's reader noted in its {@link ViewInfo}, if anything. */
    Optional<ViewInfo.Origin> origin(int view);

    /** Returns a view's mean over time, one for each channel, in the data's units. */
    double[] mean(int view);

    /** Returns p × channels, scaling and reduction included. Dropped channels have zeros. */
    double[][] unmixing(int view);

    /** Returns channels × p: each column is a component's spatial map, in the data's units. */
    double[][] mixing(int view);

    /** Returns m × p noise variances, relative to the components' unit variance. */
    double[][] noiseVariance();

    /**
     * Returns how late each view was, in seconds, or in samples where there is no rate. That is the subject's own delay,
     * which new data get too, plus the lag of a misaligned recording. Of runs with different lags, the largest counts.
     */
    double[] delays();

    /** Returns the same for each view and component, m × p. They differ only where held-out time bore that out. */
    double[][] componentDelays();

    /** Returns the options of the fit, by the names that {@link Shica#option} takes, with defaults filled in. */
    Map<String, String> settings();

    /** Returns how the fit went. */
    Diagnostics diagnostics();

    /** Returns the resources that the model works within. */
    Resources resources();

    /** Returns the same model, working within other resources. */
    SharedModel using(Resources resources);

    /**
     * Returns the shared sources E[s|x], p × n.
     *
     * <p>Data are cleaned as the training data were, and centred with the model's means. If they or the training data
     * have several runs, each run is centred on its own mean.
     *
     * @param data views with the names or subject labels of the model's, in any order. If their names say nothing: the
     *     model's views in order (those that the fit skipped may still be among them), or only those of {@code from}
     * @param from the model's views to use; none means all that are given
     */
    double[][] transform(Views data, int... from);

    /** Does what {@link #transform(Views, int...)} does, but hands over mean and variance block by block. */
    void transform(Views data, SourceSink sink, int... from);

    /** Does what {@link #transform(Views, int...)} does, and returns the variance too. */
    Posterior posterior(Views data, int... from);

    /**
     * Returns each recording's own components, p × its own length. The recordings need have nothing in common in time.
     *
     * <p>Each is cleaned as the training data were, moved by its subject's delay if the model has one, centred on its own
     * mean, and taken through its subject's {@link #filters}. An {@linkplain ViewInfo.Kind#EVOKED evoked} one is not
     * centred, and keeps its baseline. Missing samples are NaN.
     *
     * @param data as for {@link #transform(Views, int...)}
     * @param from the model's views to use, in the order of the result; none means all that are given, in their order
     */
    List<double[][]> transformEach(Views data, int... from);

    /** Does what {@link #transformEach(Views, int...)} does, but hands the components over block by block. */
    void transformEach(Views data, ViewSink sink, int... from);

    /**
     * Returns p × channels: the {@link #unmixing}, on a scale that is comparable between subjects. On data like the fit's
     * a component has the same variance in every subject, which is the share of it that the average subject shares.
     * For the baseline methods, which have no model of the noise, that holds only roughly.
     */
    double[][] filters(int view);

    /**
     * Returns channels × p, such that backProjection · {@link #filters} · x is what some components hold of a recording
     * x. Unlike mixing · unmixing, that is a projection: a response with those components' maps keeps its size.
     *
     * @param components those to keep; none means all. The others' columns are zero.
     */
    double[][] backProjection(int view, int... components);

    /**
     * Returns the model, ready for samples as they arrive.
     *
     * @param views those of which a frame holds the channels, in that order; none means all
     * @throws InvalidInputException if the model cleans or centres by what comes later in a run
     */
    LiveTransform live(int... views);

    /** Returns the sources of the views that the model was fitted to. It reads them only if the fit did not keep these. */
    double[][] trainingSources(Views fittedTo);

    /** Does what {@link #trainingSources(Views)} does, but hands over mean and variance block by block. */
    void trainingSources(Views fittedTo, SourceSink sink);

    /**
     * Predicts one view from others.
     *
     * @param target the model's view to predict
     * @param from the model's views to use, as for {@link #transform(Views, int...)}; none means all but the target
     * @return the target's channels × n, in its units, its mean included
     */
    double[][] predict(Views data, int target, int... from);

    /** Returns for each view the mean R² of its channels when the others {@linkplain #predict predict} it, or NaN. */
    double[] score(Views data);

    /**
     * Returns a model with one more view, which comes last. The other views stay as they are. The new maps are not shrunk.
     *
     * @param view a new subject's recording of the training stimulus, or of a part of it, whose place is then looked for
     * @param trainingSources p × n, what {@link #transform(Views, int...)} gives for the training data
     */
    SharedModel addView(ViewSource view, double[][] trainingSources);
}
