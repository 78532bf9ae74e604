package org.shica.internal.data.rows;

import java.util.Arrays;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;

/** Second moments held as one matrix. */
public final class DenseMoments implements Moments {
    private final Matrix covariance;
    private final int components;
    private final Matrix[] within;

    public DenseMoments(Matrix covariance, int components) {
        this.covariance = covariance;
        this.components = components;
        within = new Matrix[covariance.rows() / components];
        Arrays.setAll(within, i -> covariance.block(i * components, i * components, components, components));
    }

    @Override
    public int views() {
        return within.length;
    }

    @Override
    public int components() {
        return components;
    }

    @Override
    public Matrix within(int view) {
        return within[view];
    }

    @Override
    public Matrix dense() {
        return covariance;
    }

    @Override
    public Matrix after(Matrix rows) {
        return covariance.timesTransposed(rows).transposed();
    }

    @Override
    public Matrix[] acrossViews(Matrix[] unmixing) {
        int p = components;
        Matrix[] across = new Matrix[p];
        Arrays.setAll(across, a -> new Matrix(views(), views()));
        for (int i = 0; i < views(); i++) {
            Matrix half = unmixing[i].times(covariance.block(i * p, 0, p, (i + 1) * p));
            for (int a = 0; a < p; a++) {
                for (int l = 0; l <= i; l++) {
                    double value = Vectors.dot(half.data(), a * half.columns() + l * p, unmixing[l].data(), a * p, p);
                    across[a].set(i, l, value);
                    across[a].set(l, i, value);
                }
            }
        }
        return across;
    }
}
