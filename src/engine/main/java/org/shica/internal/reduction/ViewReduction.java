package org.shica.internal.reduction;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.Samples;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.ViewPipeline;
import org.shica.internal.data.rows.Executors;

/**
 * How one view becomes p whitened rows: centre, scale each channel, project on the axes, and whiten.
 *
 * @param inputIndex the view's position among those given to the fit
 * @param axes p × channels, orthonormal
 * @param whitening p × p, from the axes to rows of covariance I
 * @param dewhitening its inverse
 * @param scores p × n, the whitened rows themselves, if finding the axes gave them for free
 * @param patterns channels × p, what a mixing matrix is carried to the scaled channels by, if not by the axes
 */
public record ViewReduction(
        int inputIndex,
        ChannelScaling scaling,
        Matrix axes,
        Matrix whitening,
        Matrix dewhitening,
        @Nullable Matrix scores,
        @Nullable Matrix patterns)
        implements Serializable {
    static ViewReduction of(
            ChannelScaling scaling, Matrix axes, Matrix whitening, Matrix dewhitening, @Nullable Matrix scores) {
        return new ViewReduction(0, scaling, axes, whitening, dewhitening, scores, null);
    }

    /** Takes principal axes, and the variance on each. */
    static ViewReduction onAxes(ChannelScaling scaling, Matrix axes, double[] variances, @Nullable Matrix scores) {
        double[] deviations = Vectors.map(variances, Math::sqrt);
        Matrix identity = Matrix.identity(variances.length);
        return of(
                scaling,
                axes,
                identity.scaledRows(Vectors.map(deviations, deviation -> 1 / deviation)),
                identity.scaledRows(deviations),
                scores);
    }

    ViewReduction withPatterns(Matrix own) {
        return new ViewReduction(inputIndex, scaling, axes, whitening, dewhitening, scores, own);
    }

    ViewReduction at(int index) {
        return new ViewReduction(index, scaling, axes, whitening, dewhitening, scores, patterns);
    }

    public ViewInfo info() {
        return scaling.info();
    }

    public ChannelStatistics statistics() {
        return scaling.statistics();
    }

    /** Returns each channel's factor, 0 if it is dropped. */
    public double[] scale() {
        return scaling.scale();
    }

    /** Returns the sum of the scaled channels' variances. */
    public double totalVariance() {
        return scaling.totalVariance();
    }

    /** Returns p × channels, from the centred view to its whitened rows. */
    public Matrix projection() {
        return unmixing(Matrix.identity(axes.rows()));
    }

    /** Returns the way from the training view to its whitened rows. */
    public ViewPipeline pipeline() {
        return new ViewPipeline(statistics().centring(), projection());
    }

    /** Returns the whitened rows of the training view, which is opened only if they are not at hand. */
    public Executors.Rows rows() {
        Matrix kept = scores;
        if (kept != null) {
            return (view, owner, workers) -> Samples.of(kept);
        }
        ViewPipeline pipeline = pipeline();
        return (view, owner, workers) -> pipeline.rows(owner.own(view.open()), workers);
    }

    /** Returns the task that reads some of those rows, p × samples. */
    public Executors.Task<Matrix> read(Stretches samples) {
        return new Executors.Band(axes.rows(), rows()).read(samples);
    }

    /** Carries an unmixing matrix of the whitened rows over to the channels. */
    public Matrix unmixing(Matrix ofWhitened) {
        return ofWhitened.times(whitening).times(axes).scaledColumns(scale());
    }

    /** Returns the regression of some filters' outputs on the whitened rows, if the axes alone determine it. */
    public Optional<Matrix> ofWhitened(Matrix ofChannels) {
        Matrix scaled = ofChannels.scaledColumns(Vectors.map(scale(), factor -> factor > 0 ? 1 / factor : 0));
        return patterns == null || scaling.kept().length == axes.rows()
                ? Optional.of(scaled.timesTransposed(axes).times(dewhitening))
                : Optional.empty();
    }

    /** Carries a mixing matrix of the whitened rows over to the scaled channels. */
    public Matrix scaledMixing(Matrix ofWhitened) {
        return patterns != null ? patterns.times(ofWhitened) : axes.transposedTimes(dewhitening.times(ofWhitened));
    }

    /** Carries a mixing matrix of the whitened rows over to the channels. */
    public Matrix mixing(Matrix ofWhitened) {
        Matrix maps = scaledMixing(ofWhitened);
        double[] scale = scale();
        return Matrix.of(maps.rows(), maps.columns(), (c, a) -> scale[c] == 0 ? 0 : maps.get(c, a) / scale[c]);
    }
}
