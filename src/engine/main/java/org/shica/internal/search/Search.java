package org.shica.internal.search;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.shica.Precision;
import org.shica.internal.kernel.Prior;
import org.shica.internal.likelihood.Lbfgs;
import org.shica.internal.likelihood.Likelihood;
import org.shica.internal.likelihood.Optimiser;
import org.shica.internal.likelihood.SolverRunner;
import org.shica.internal.likelihood.SolverState;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.whitened.LocalData;
import org.shica.internal.whitened.ReducedData;

/** Descents of the likelihood of one study. */
public record Search(ReducedData data, Optimiser optimiser, SolverRunner runner) {
    /** From this many samples on, the first iterations run on a part of them. */
    private static final long LONG_RECORDING = 80_000;

    private static final int THINNING = 16;
    private static final long MIN_THINNED = 10_000;
    private static final long MAX_THINNED = 200_000;

    /** The part's optimum is off by its own sampling error, so there is no point in finding it exactly. */
    private static final Optimiser ROUGH = new Lbfgs(1e-3, 200, true);

    /** The gradient at which optima can be told apart, about halfway to the end. */
    private static final double COMPARING_TOLERANCE = 5e-4;

    /** Passes in single precision give the gradient to about a tenth of this. */
    private static final double SINGLE_TOLERANCE = 1e-6;

    /** Descends under the paper's density, and on the way tries the {@link Escapes} from poor optima. */
    public Optimum from(String stage, Loadings start) {
        List<Prior> priors = Collections.nCopies(data.components(), Prior.PAPER);
        if (!(optimiser instanceof Lbfgs lbfgs)) {
            return from(stage, start, priors);
        }
        Likelihood quick = quickest(data, priors);
        Optimiser rough = lbfgs.coarsened(COMPARING_TOLERANCE);
        SolverState near = runner.run(stage, rough, quick, approach(stage, start, priors));
        Optional<LocalData> local = data.local();
        if (local.isPresent() && near.status() == SolverState.Status.CONVERGED) {
            near = new Escapes(local.get(), quick, point -> runner.run(stage, rough, quick, SolverState.start(point)))
                    .from(near);
        }
        return finish(stage, lbfgs, quick, near.continued(), priors);
    }

    public Optimum from(String stage, Loadings start, List<Prior> priors) {
        return optimiser instanceof Lbfgs lbfgs
                ? finish(stage, lbfgs, quickest(data, priors), approach(stage, start, priors), priors)
                : new Optimum(
                        runner.run(stage, optimiser, new Likelihood(data, priors), SolverState.start(start)), priors);
    }

    private Optimum finish(String stage, Lbfgs lbfgs, Likelihood quick, SolverState from, List<Prior> priors) {
        Precision precision = data.precision();
        Lbfgs first = precision == Precision.DOUBLE ? lbfgs : lbfgs.coarsened(SINGLE_TOLERANCE);
        SolverState end = runner.run(stage, first, quick, from);
        if (precision == Precision.MIXED) {
            end = runner.run(stage, lbfgs, new Likelihood(data, priors), end.continued());
        }
        return new Optimum(end, priors);
    }

    private static Likelihood quickest(ReducedData data, List<Prior> priors) {
        return new Likelihood(data, priors, data.precision() == Precision.DOUBLE ? Precision.DOUBLE : Precision.SINGLE);
    }

    /**
     * Gets near the optimum on a thinned recording. Fitting noise alone lowers that recording's loss by half the number
     * of parameters over its samples; if it falls by little more, the start was better than what this finds.
     */
    private SolverState approach(String stage, Loadings start, List<Prior> priors) {
        Optional<LocalData> local = data.local();
        if (data.samples() < LONG_RECORDING || local.isEmpty()) {
            return SolverState.start(start);
        }
        long samples = Math.max(MIN_THINNED, Math.min(MAX_THINNED, data.samples() / THINNING));
        try (LocalData part = local.get().thinned(samples)) {
            SolverState near = runner.run(stage, ROUGH, quickest(part, priors), SolverState.start(start));
            double parameters = data.views() * data.components() * (data.components() + 1.0);
            boolean gained = near.losses()[0] - near.loss() > parameters / part.samples();
            return near.restartedAt(gained ? near.point() : start);
        }
    }
}
