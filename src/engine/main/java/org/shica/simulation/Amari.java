package org.shica.simulation;

import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.internal.arithmetic.linalg.Matrix;

/** The Amari distance of the paper's figures: 0 when components are separated up to order and scale. */
public final class Amari {
    private Amari() {}

    /** Returns the distance of a model from the simulation that it was fitted to, averaged over views. */
    public static double distance(SharedModel model, Simulation truth) {
        double sum = 0;
        for (int i = 0; i < model.views(); i++) {
            sum += distance(model.unmixing(i), truth.mixing(model.inputIndex(i)));
        }
        return sum / model.views();
    }

    /**
     * Returns the distance of one view.
     *
     * @param unmixing p × channels
     * @param mixing channels × p
     */
    public static double distance(double[][] unmixing, double[][] mixing) {
        if (unmixing.length != mixing[0].length || unmixing[0].length != mixing.length) {
            throw new InvalidInputException("The unmixing matrix is " + unmixing.length + " × " + unmixing[0].length
                    + ", so the mixing matrix must have the transposed shape.");
        }
        Matrix product = Matrix.of(unmixing).times(Matrix.of(mixing));
        return (spread(product) + spread(product.transposed())) / (2 * product.rows());
    }

    private static double spread(Matrix product) {
        double total = 0;
        for (double[] row : product.toArrays()) {
            double sum = 0;
            double largest = 0;
            for (double entry : row) {
                sum += entry * entry;
                largest = Math.max(largest, entry * entry);
            }
            total += sum / largest - 1;
        }
        return total;
    }
}
