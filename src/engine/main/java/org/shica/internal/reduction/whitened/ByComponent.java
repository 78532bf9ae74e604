package org.shica.internal.reduction.whitened;

import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.data.Samples;

/** The unmixed views, with all views of component 0 first. For one thread. */
public final class ByComponent implements Samples {
    private final Samples stacked;
    private final Matrix[] unmixing;
    private double[] panel = new double[0];

    public ByComponent(Samples stacked, Matrix[] unmixing) {
        this.stacked = stacked;
        this.unmixing = unmixing;
    }

    @Override
    public void read(long first, int count, double[] into, int stride) {
        int p = unmixing[0].rows();
        if (panel.length < unmixing.length * p * count) {
            panel = new double[unmixing.length * p * count];
        }
        stacked.read(first, count, panel, count);
        Matrix view = new Matrix(p, count);
        for (int i = 0; i < unmixing.length; i++) {
            System.arraycopy(panel, i * p * count, view.data(), 0, p * count);
            double[] unmixed = unmixing[i].times(view).data();
            for (int a = 0; a < p; a++) {
                System.arraycopy(unmixed, a * count, into, (a * unmixing.length + i) * stride, count);
            }
        }
    }
}
