package org.shica.internal.reduce;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shica.ViewInfo;
import org.shica.internal.clean.ChannelStatistics;
import org.shica.internal.clean.ViewPipeline;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.linalg.Vectors;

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
        @Nullable Matrix scores)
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
                scores);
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
        return axes.transposed().times(dewhitening.times(ofWhitened));
    }

    /** Carries a mixing matrix of the whitened rows over to the channels. */
    public Matrix mixing(Matrix ofWhitened) {
        return scaledMixing(ofWhitened).scaledRows(Vectors.map(scale, factor -> factor == 0 ? 0 : 1 / factor));
    }
}
