package org.shica.internal.reduction.shared;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shica.internal.arithmetic.linalg.Matrix;

/**
 * What the shared reduction found beside the filters. Output a of one view is output a of every other, with a mean
 * variance of 1 over the views. Moments are means over all samples, with 0 for a missing one.
 *
 * @param trials every regularisation that was scored, in order
 * @param byRank one stretch for each fold: all of it, or its start if the recording is long
 * @param toOutputs for each fold: the least squares map of those rows onto the final outputs, on its training time
 * @param own each view's covariance of its outputs, p × p
 * @param others each view's covariance of the mean of the other views' outputs
 * @param steps the solver's steps on all samples
 */
public record SharedFit(
        Trial chosen,
        List<Trial> trials,
        List<HeldOutRows> byRank,
        List<Matrix> toOutputs,
        Matrix[] own,
        Matrix[] others,
        double[] eigenvalues,
        String solver,
        int steps,
        boolean converged) {
    /** Returns the folds' rows as they stand for each view's operator times its final outputs. */
    public List<HeldOutRows> heldOut(IntFunction<Matrix> operators) {
        return IntStream.range(0, byRank.size())
                .mapToObj(
                        fold -> byRank.get(fold).through(i -> operators.apply(i).times(toOutputs.get(fold))))
                .toList();
    }
}
