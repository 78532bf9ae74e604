package org.shica.internal.methods.likelihood;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/** Descents of the likelihood of one study. */
public record Search(ReducedData data, Optimiser optimiser, SolverRunner runner) {
    /** The gradient at which optima can be told apart, about halfway to the end. */
    private static final double COMPARING_TOLERANCE = 5e-4;

    /** Descends under the paper's density, and on the way tries the {@link Escapes} from poor optima. */
    public Optimum from(String stage, Loadings start) {
        List<Prior> priors = Collections.nCopies(data.components(), Prior.PAPER);
        if (!(optimiser instanceof Lbfgs lbfgs)) {
            return from(stage, start, priors);
        }
        try (Descent descent = new Descent(data, priors, runner, stage)) {
            Lbfgs rough = lbfgs.coarsened(COMPARING_TOLERANCE);
            SolverState near = descent.run(rough, descent.approach(start));
            Optional<SampleData> sampled = data.withSamples();
            if (sampled.isPresent() && near.status() == SolverState.Status.CONVERGED) {
                near = new Escapes(
                                sampled.get(),
                                descent.likelihood(),
                                point -> descent.run(rough, SolverState.start(point)))
                        .from(near);
            }
            return descent.finish(lbfgs, near.continued());
        }
    }

    public Optimum from(String stage, Loadings start, List<Prior> priors) {
        if (!(optimiser instanceof Lbfgs lbfgs)) {
            return new Optimum(
                    runner.run(stage, optimiser, new Likelihood(data, priors), SolverState.start(start)), priors);
        }
        try (Descent descent = new Descent(data, priors, runner, stage)) {
            return descent.finish(lbfgs, descent.approach(start));
        }
    }

    /** Descends from a start that is nearer to the optimum than a part of the samples could bring it. */
    public Optimum near(String stage, Loadings start, List<Prior> priors) {
        if (!(optimiser instanceof Lbfgs lbfgs)) {
            return from(stage, start, priors);
        }
        try (Descent descent = new Descent(data, priors, runner, stage)) {
            return descent.finish(lbfgs, SolverState.start(start));
        }
    }
}
