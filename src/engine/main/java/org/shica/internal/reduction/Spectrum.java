package org.shica.internal.reduction;

import java.io.Serializable;
import org.shica.ViewSource;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;

/** A view's principal axes, before the number of components is settled. */
public sealed interface Spectrum extends RankedView, Serializable permits ChannelSpectrum, SampleSpectrum {
    /** An eigenvalue this far below the largest, for each row of its matrix, is lost in the rounding of the sums. */
    double RESOLUTION = 4 * 0x1p-52;

    /** Returns the reduction to the leading axes. */
    ViewReduction leading(int components);

    /** Returns the reduction to the orthonormal basis that fits a shared response (n × p) best. */
    ViewReduction alignedWith(Matrix response, ViewSource source, Workers workers);

    /** Returns the product with the n × n Gram matrix of the scaled, centred view. */
    SampleGram sampleGram(ViewSource source);

    /** Multiplies by a view's n × n Gram matrix. */
    interface SampleGram {
        /** Takes and returns n × k. */
        Matrix times(Matrix columns);
    }

    /** Returns how far sampling spreads the eigenvalues of noise upward: the edge of the Marchenko–Pastur law. */
    static double noiseEdge(double smaller, double larger) {
        double edge = 1 + Math.sqrt(smaller / larger);
        return edge * edge;
    }
}
