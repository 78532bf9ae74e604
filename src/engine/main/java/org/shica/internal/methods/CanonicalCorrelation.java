package org.shica.internal.methods;

import java.util.Arrays;
import java.util.Set;
import org.shica.Evidence;
import org.shica.Option;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.data.rows.Moments;
import org.shica.internal.methods.secondorder.MultisetCca;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.whitened.ReducedData;

/** Multiset CCA alone: a baseline, and the first step of ShICA. */
public record CanonicalCorrelation() implements Method {
    /** Returns each view's unmixing, and notes the eigenvalues and their solver. */
    static Matrix[] unmixing(Moments moments, FitContext context) {
        MultisetCca solution = context.clock()
                .time(
                        Stopwatch.Stage.EIGEN,
                        () -> MultisetCca.solve(moments, context.plan().eigensolver(), context.workers()));
        context.tables().put(Evidence.EIGENVALUES, Matrix.of(solution.eigenvalues()));
        context.backend().put("eigensolver", solution.solver());
        return solution.unmixing();
    }

    @Override
    public String name() {
        return "mcca";
    }

    @Override
    public boolean secondOrder() {
        return true;
    }

    @Override
    public String title() {
        return "Multiset CCA";
    }

    @Override
    public String describe(Settings settings) {
        return ".";
    }

    @Override
    public Set<Option.Need> offers() {
        return Set.of(Option.Need.MISSING_SAMPLES);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Matrix[] unmixing = unmixing(data.moments(), context);
        Matrix[] mixing = new Matrix[unmixing.length];
        Arrays.setAll(mixing, i -> unmixing[i].inverse());
        return Estimate.ofPlainMean(unmixing, mixing, data.moments(), new Estimate.Outcome(true, 0));
    }
}
