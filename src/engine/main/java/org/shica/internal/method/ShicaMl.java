package org.shica.internal.method;

import java.util.Collections;
import java.util.List;
import org.shica.internal.kernel.Prior;
import org.shica.internal.likelihood.Likelihood;
import org.shica.internal.likelihood.Optimiser;
import org.shica.internal.likelihood.SolverState;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.whitened.ReducedData;

/** ShICA-ML: maximum likelihood, from ShICA-J's answer. */
record ShicaMl() implements Method {
    /** The gradient in an angle fades as the noise does, so a start with almost no noise would never leave. */
    private static final double LARGEST_STARTING_ANGLE =
            Loadings.asinh(Double.parseDouble(System.getProperty("x.clip", "30")));

    @Override
    public String name() {
        return "ml";
    }

    @Override
    public boolean handlesGaps() {
        return true;
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Loadings start = withSomeNoise(ShicaJ.roughly(data.moments(), context));
        List<Prior> priors = Collections.nCopies(data.components(), Prior.PAPER);
        SolverState end = Optimiser.of(context.settings())
                .minimise(
                        new Likelihood(data, priors),
                        SolverState.start(start),
                        state -> context.workers().report("Maximising the likelihood", state.iterations(), 0));
        return Estimate.of(
                end.point(),
                priors,
                new Estimate.Outcome(end.status() == SolverState.Status.CONVERGED, end.iterations(), end.losses()));
    }

    private static Loadings withSomeNoise(Loadings loadings) {
        Matrix angles = loadings.angles();
        return new Loadings(
                loadings.unmixing(),
                Matrix.of(
                        angles.rows(),
                        angles.columns(),
                        (i, a) -> Loadings.clamp(angles.get(i, a), LARGEST_STARTING_ANGLE)));
    }
}
