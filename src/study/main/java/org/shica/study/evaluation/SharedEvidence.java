package org.shica.study.evaluation;

import java.util.Arrays;
import org.shica.internal.kernel.KernelScratch;
import org.shica.internal.kernel.Kernels;
import org.shica.internal.kernel.PosteriorTerms;
import org.shica.internal.kernel.Prior;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.model.ModelState;

/**
 * What all views together say about the shared response on a stretch of samples. Leaving a view out is a subtraction,
 * so all m left-out responses cost as much as m views, and not m² of them.
 */
final class SharedEvidence {
    private final ModelState model;
    private final Matrix[] components;

    /** The sums over the views that are present of y/Σ and of 1/Σ, p × samples. A baseline has Σ = 1. */
    private final Matrix evidence;

    private final Matrix precision;
    private final int[] present;

    /** Takes each view's own components, p × samples, with NaN where it is missing. */
    SharedEvidence(ModelState model, Matrix[] components) {
        this.model = model;
        this.components = components;
        evidence = new Matrix(model.components(), components[0].columns());
        precision = evidence.copy();
        present = new int[evidence.columns()];
        for (int view = 0; view < components.length; view++) {
            add(view, 1, evidence, precision, present);
        }
    }

    /**
     * Returns the model's estimate of the shared response from all views but one, p × samples. It is NaN where that
     * view is missing, or all the others are.
     */
    Matrix without(int view) {
        Matrix response = evidence.copy();
        Matrix rest = precision.copy();
        int[] others = present.clone();
        add(view, -1, response, rest, others);
        int samples = response.columns();
        for (int a = 0; a < response.rows(); a++) {
            double[] row = response.row(a);
            if (model.priors().isEmpty()) {
                Arrays.setAll(row, t -> row[t] / others[t]);
            } else {
                toPosteriorMean(model.priors().get(a), row, rest.row(a));
            }
            for (int t = 0; t < samples; t++) {
                response.set(a, t, others[t] > 0 && has(view, t) ? row[t] : Double.NaN);
            }
        }
        return response;
    }

    private boolean has(int view, int sample) {
        return Double.isFinite(components[view].get(0, sample));
    }

    private void add(int view, int sign, Matrix evidenceSum, Matrix precisionSum, int[] count) {
        for (int a = 0; a < evidenceSum.rows(); a++) {
            double weight = model.priors().isEmpty()
                    ? sign
                    : sign / model.views().get(view).noiseVariance()[a];
            for (int t = 0; t < count.length; t++) {
                if (has(view, t)) {
                    evidenceSum.add(a, t, weight * components[view].get(a, t));
                    precisionSum.add(a, t, weight);
                }
            }
        }
        for (int t = 0; t < count.length; t++) {
            count[t] += has(view, t) ? sign : 0;
        }
    }

    private static void toPosteriorMean(Prior prior, double[] values, double[] precisions) {
        KernelScratch scratch = new KernelScratch();
        double[] unused = new double[Kernels.POSTERIOR_SUMS];
        int from = 0;
        while (from < values.length) {
            int to = from + 1;
            while (to < values.length && to - from < Kernels.TILE && precisions[to] == precisions[from]) {
                to++;
            }
            new PosteriorTerms(prior, Math.max(0, precisions[from]))
                    .apply(Kernels.active(), values, from, to, scratch, unused, 0);
            from = to;
        }
    }
}
