package org.shica.internal.methods.baseline;

import static org.shica.internal.arithmetic.kernel.Kernels.TILE;

import org.shica.internal.arithmetic.kernel.KernelScratch;
import org.shica.internal.arithmetic.kernel.Kernels;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.data.pass.Response;

/** Replaces y by {@code linear} y + {@code bent} tanh y, and sums log cosh y, tanh² y and y² for each row. */
record LogCoshResponse(int components, double linear, double bent) implements Response {
    static final int LOG_COSH = 0;
    static final int SQUARED_TANH = 1;
    static final int SQUARE = 2;
    static final int SUMS = 3;

    @Override
    public int sums() {
        return SUMS * components;
    }

    @Override
    public void apply(
            Kernels kernels, double[] rows, long first, int count, KernelScratch scratch, double[] sums, int at) {
        // The log cosh kernel leaves this row of the scratch space alone.
        double[] tanh = scratch.variance();
        for (int a = 0; a < components; a++) {
            int row = a * TILE;
            sums[at + a * SUMS + SQUARE] += Vectors.dot(rows, row, rows, row, count);
            System.arraycopy(rows, row, tanh, 0, count);
            kernels.logCosh(tanh, 0, count, scratch, sums, at + a * SUMS);
            for (int t = 0; t < count; t++) {
                rows[row + t] = linear * rows[row + t] + bent * tanh[t];
            }
        }
    }
}
