package org.shica.internal.reduction.whitened;

import java.util.Optional;
import org.shica.Precision;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Presence;
import org.shica.internal.data.pass.DataPass;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.rows.Moments;

/** m centred, whitened views of p rows each, stacked. Missing samples read as 0. One thread uses it at a time. */
public interface ReducedData extends DataPass {
    long samples();

    Presence presence();

    Moments moments();

    /** Returns how often the samples have been read through since the reduction. A part of them counts in part. */
    double passes();

    /** Returns where the samples are kept, for the diagnostics. */
    String storage();

    /** Returns these data with their samples, unless they are only a covariance. */
    Optional<SampleData> withSamples();

    /** Returns the arithmetic that suits these data, of those that the fit allows. */
    default Precision precision() {
        return Precision.DOUBLE;
    }

    /** Runs an E-step: in single precision if that is asked for, which {@link #precision()} must allow. */
    default PassMeans posterior(Matrix operator, PosteriorResponse response, Precision arithmetic) {
        return run(operator, response);
    }

    default int views() {
        return moments().views();
    }

    default int components() {
        return moments().components();
    }
}
