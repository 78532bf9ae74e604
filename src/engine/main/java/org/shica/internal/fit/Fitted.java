package org.shica.internal.fit;

import java.util.List;
import java.util.function.Consumer;
import org.shica.Posterior;
import org.shica.SourceSink;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.methods.Estimate;
import org.shica.internal.methods.SourceModel;
import org.shica.internal.model.FittedModel;
import org.shica.internal.model.ModelState;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.SampleData;

/**
 * A fit whose whitened views are still kept.
 *
 * @param sources feeds a sink the training sources from those, without reading the recordings again
 */
public record Fitted(FittedModel model, Consumer<SourceSink> sources) {
    /** So many values of the sources are held at a time. */
    private static final int SLAB = 1 << 19;

    /** The model keeps its training sources if the reduction left every view's rows on the heap. */
    static Fitted of(ModelState state, Estimate estimate, Reduced reduced, SampleData data, Workers workers) {
        Consumer<SourceSink> sources = sink -> {
            long length = Math.max(1, SLAB / data.components());
            for (long first = 0; first < data.samples(); first += length) {
                Matrix[] slab = posterior(
                        estimate, data, Stretches.of(first, Math.min(data.samples(), first + length)), workers);
                sink.accept(first, slab[0].columns(), slab[0].data(), slab[1].data());
            }
        };
        Posterior training = null;
        if (reduced.views().stream().allMatch(view -> view.scores() != null)) {
            Matrix[] all = posterior(estimate, data, Stretches.of(0, data.samples()), workers);
            training = new Posterior(all[0].toArrays(), all[1].toArrays());
        }
        return new Fitted(new FittedModel(state, workers.resources(), training), sources);
    }

    /** Takes a model whose sources the whitened rows do not give, and its views as they were fitted. */
    static Fitted ofPrepared(ModelState state, List<ViewSource> views, Workers workers) {
        FittedModel forPrepared = new FittedModel(state.withoutCleaning(), workers.resources());
        return new Fitted(
                new FittedModel(state, workers.resources()),
                sink -> forPrepared.trainingSources(Views.of(views), sink));
    }

    /** Returns the mean and the variance. */
    private static Matrix[] posterior(Estimate estimate, SampleData data, Stretches samples, Workers workers) {
        SourceModel model = estimate.sources();

        try (SampleData part = data.select(samples)) {
            Matrix mean = part.project(Matrix.sideBySide(estimate.weighted()));
            Matrix variance = new Matrix(mean.rows(), mean.columns());
            model.infer(estimate.noiseVariance(), part.presence(), mean, variance, workers);
            return new Matrix[] {mean, variance};
        }
    }
}
