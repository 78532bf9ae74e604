package org.shica.internal.reduction.shared;

import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * What the shared reduction found beside the filters. Output a of one view is output a of every other, with a mean
 * variance of 1 over the views. Moments are means over all samples, with 0 for a missing one.
 *
 * @param trials every regularisation that was scored, in order
 * @param heldOut one stretch for each fold: all of it, or its start if the recording is long. Least squares on
 *     the fold's training time has mapped it onto the final outputs, so whatever unmixes those applies to it
 * @param byRank the same before that mapping, which has seen the fold
 * @param own each view's covariance of its outputs, p × p
 * @param others each view's covariance of the mean of the other views' outputs
 * @param steps the solver's steps on all samples
 */
public record SharedFit(
        Trial chosen,
        List<Trial> trials,
        List<HeldOutRows> heldOut,
        List<HeldOutRows> byRank,
        Matrix[] own,
        Matrix[] others,
        double[] eigenvalues,
        String solver,
        int steps,
        boolean converged) {}
