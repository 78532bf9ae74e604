package org.shica.internal.model;

import java.util.BitSet;
import java.util.List;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Presence;
import org.shica.internal.methods.SourceModel;

/**
 * What some views say of the sources on a stretch of time. Leaving a view out is a subtraction, so all m left-out
 * responses cost as much as m views, and not m² of them.
 */
final class EvidenceSum {
    private final SourceModel model;
    private final Matrix noiseVariance;
    private final Matrix sums;
    private final BitSet[] missing;

    /** Each is p × samples. */
    record Sources(Matrix mean, Matrix variance, Presence presence) {}

    EvidenceSum(SourceModel model, List<ViewModel> views, int samples) {
        this.model = model;
        noiseVariance = Matrix.of(views.stream().map(ViewModel::noiseVariance).toArray(double[][]::new));
        sums = new Matrix(noiseVariance.columns(), samples);
        missing = new BitSet[views.size()];
    }

    /** Takes each view once, in order. */
    void add(int view, OwnComponents own) {
        addTo(sums, view, own, 1);
        missing[view] = own.missing();
    }

    /** Does the same straight from the view, for the samples from {@code first} on, and keeps no copy of them. */
    void add(int view, OpenView open, long first) {
        double[] to = sums.data();
        open.unmix(first, sums.columns(), (start, count, block, stride) -> {
            for (int a = 0; a < sums.rows(); a++) {
                double weight = model.weight(noiseVariance.get(view, a));
                int at = a * sums.columns() + (int) (start - first);
                for (int t = 0; t < count; t++) {
                    to[at + t] += weight * block[a * stride + t];
                }
            }
        });
        missing[view] = open.missing(first, sums.columns());
    }

    /** Returns the sources from all views, and uses the sums up. */
    Sources fromAll(Workers workers) {
        return infer(sums, missing, workers);
    }

    /** Returns the sources from all views but one. Threads may call it at once. */
    Sources without(int view, OwnComponents own, Workers workers) {
        Matrix rest = sums.copy();
        addTo(rest, view, own, -1);
        BitSet[] absent = missing.clone();
        absent[view] = new BitSet();
        absent[view].set(0, sums.columns());
        return infer(rest, absent, workers);
    }

    private Sources infer(Matrix total, BitSet[] absent, Workers workers) {
        Sources sources =
                new Sources(total, new Matrix(total.rows(), total.columns()), new Presence(total.columns(), absent));
        model.infer(noiseVariance, sources.presence, total, sources.variance, workers);
        return sources;
    }

    private void addTo(Matrix total, int view, OwnComponents own, int sign) {
        double[] to = total.data();
        double[] from = own.values().data();
        for (int a = 0, count = total.columns(); a < total.rows(); a++) {
            double weight = sign * model.weight(noiseVariance.get(view, a));
            for (int k = a * count; k < (a + 1) * count; k++) {
                to[k] += weight * from[k];
            }
        }
    }
}
