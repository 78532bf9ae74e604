package org.shica.internal.reduction;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.clean.ChannelStatistics;
import org.shica.internal.data.clean.ViewPipeline;

/**
 * How one view becomes p whitened rows: centre, scale each channel, project on the axes, and whiten.
 *
 * @param inputIndex the view's position among those given to the fit
 * @param scale each channel's factor, 0 if it is dropped
 * @param totalVariance the sum of the scaled channels' variances
 * @param axes p × channels, orthonormal
 * @param whitening p × p, from the axes to rows of covariance I
 * @param dewhitening its inverse
 * @param scores p × n, the whitened rows themselves, if finding the axes gave them for free
 * @param patterns channels × p, what a mixing matrix is carried to the scaled channels by, if not by the axes
 */
public record ViewReduction(
        int inputIndex,
        ViewInfo info,
        ChannelStatistics statistics,
        double[] scale,
        double totalVariance,
        Matrix axes,
        Matrix whitening,
        Matrix dewhitening,
        @Nullable Matrix scores,
        @Nullable Matrix patterns)
        implements Serializable {
    static ViewReduction of(
            ChannelScaling scaling, Matrix axes, Matrix whitening, Matrix dewhitening, @Nullable Matrix scores) {
        return new ViewReduction(
                scaling.inputIndex(),
                scaling.info(),
                scaling.statistics(),
                scaling.scale(),
                scaling.totalVariance(),
                axes,
                whitening,
                dewhitening,
                scores,
                null);
    }

    ViewReduction withPatterns(Matrix own) {
        return new ViewReduction(
                inputIndex, info, statistics, scale, totalVariance, axes, whitening, dewhitening, scores, own);
    }

    /** Returns channels × p, a right inverse of the {@link #projection}. */
    public Matrix backProjection() {
        return unscaled(axes.transposed().times(dewhitening));
    }

    /** Returns p × channels, from the centred view to its whitened rows. */
    public Matrix projection() {
        return unmixing(Matrix.identity(axes.rows()));
    }

    /** Returns the way from the training view to its whitened rows. */
    public ViewPipeline pipeline() {
        return new ViewPipeline(statistics.centring(), projection());
    }

    /** Carries an unmixing matrix of the whitened rows over to the channels. */
    public Matrix unmixing(Matrix ofWhitened) {
        return ofWhitened.times(whitening).times(axes).scaledColumns(scale);
    }

    /** Carries a mixing matrix of the whitened rows over to the scaled channels. */
    public Matrix scaledMixing(Matrix ofWhitened) {
        return patterns != null ? patterns.times(ofWhitened) : axes.transposed().times(dewhitening.times(ofWhitened));
    }

    /** Carries a mixing matrix of the whitened rows over to the channels. */
    public Matrix mixing(Matrix ofWhitened) {
        return unscaled(scaledMixing(ofWhitened));
    }

    private Matrix unscaled(Matrix maps) {
        return maps.scaledRows(Vectors.map(scale, factor -> factor == 0 ? 0 : 1 / factor));
    }
}
