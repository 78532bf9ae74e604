package org.shica.internal.reduction;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Eigen;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;

/**
 * A view's principal axes, by the Gram matrix XᵀX of its samples. With that matrix's eigenpairs (γ, v), the axes are
 * X v/√γ and the whitened rows are √n v.
 */
record SampleSpectrum(
        ChannelScaling scaling,
        int rank,
        Eigen eigen,
        @Nullable Matrix axes,
        @Nullable Matrix gram) implements Spectrum {
    /** What is kept for later: only the axes for PCA, the Gram matrix for SRM, and neither for a look at the rank. */
    enum Keep {
        AXES,
        GRAM,
        NOTHING
    }

    /** If the axes were not kept, the result has the whitened rows alone. */
    @Override
    public ViewReduction leading(int components) {
        double observed = (double) scaling.statistics().observed();
        return ViewReduction.onAxes(
                scaling,
                axes == null
                        ? new Matrix(components, 0)
                        : components == rank ? axes : axes.block(0, 0, components, axes.columns()),
                Vectors.scaled(Arrays.copyOf(eigen.values(), components), 1 / observed),
                eigen.vectors()
                        .block(0, 0, components, eigen.vectors().columns())
                        .scaled(Math.sqrt(observed)));
    }

    @Override
    public ViewReduction alignedWith(Matrix response, ViewSource source, Workers workers) {
        Matrix image = sampleGram(source).times(response);
        Matrix normaliser = Eigen.inverseRoot(response.transposedTimes(image));
        Matrix coordinates = image.times(normaliser).transposed();
        Matrix whitening = Eigen.inverseRoot(coordinates
                .timesTransposed(coordinates)
                .scaled(1.0 / scaling.statistics().observed()));
        Matrix basis = scaling.overTime(source, response.times(normaliser).transposed(), workers);
        return ViewReduction.of(scaling, basis, whitening, whitening.inverse(), whitening.times(coordinates));
    }

    @Override
    public SampleGram sampleGram(ViewSource source) {
        return Objects.requireNonNull(gram, "The Gram matrix was not kept")::times;
    }

    static int rank(ChannelScaling scaling, double[] values) {
        int channels = Math.max(1, scaling.kept().length);
        long samples = scaling.info().samples();
        double floor = Math.max(
                Spectrum.noiseEdge((double) samples, channels) * Vectors.sum(scaling.rounding()),
                RESOLUTION * samples * values[0]);
        int rank = 0;
        while (rank < Math.min(values.length, scaling.degreesOfFreedom()) && values[rank] > floor) {
            rank++;
        }
        return rank;
    }
}
