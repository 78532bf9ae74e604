package org.shica.internal.data.pass;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/**
 * The statistics of one pass, as means over the samples.
 *
 * @param cross E[f(Bx) xᵀ], shaped as the operator B is, where f is the response
 * @param statistics the response's sums, divided by n
 */
public record PassMeans(Matrix cross, double[] statistics) {
    /** Divides what {@link FusedPass#sumsOfPart} gives, added over all parts of the data, by their samples. */
    public static PassMeans of(double[] sums, Matrix operator, long samples) {
        double[] means = Vectors.scaled(sums, 1.0 / samples);
        int length = operator.data().length;
        return new PassMeans(
                new Matrix(operator.rows(), operator.columns(), Arrays.copyOf(means, length)),
                Arrays.copyOfRange(means, length, means.length));
    }
}
