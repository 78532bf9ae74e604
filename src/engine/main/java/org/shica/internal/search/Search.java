package org.shica.internal.search;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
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
    private static final Optimiser ROUGH = new Lbfgs(1e-3, 200);

    /** Descends under the paper's density. */
    public Optimum from(String stage, Loadings start) {
        return from(stage, start, Collections.nCopies(data.components(), Prior.PAPER));
    }

    public Optimum from(String stage, Loadings start, List<Prior> priors) {
        SolverState first = approach(stage, start, priors);
        return new Optimum(runner.run(stage, optimiser, new Likelihood(data, priors), first), priors);
    }

    /**
     * Gets near the optimum on a thinned recording. Fitting noise alone lowers that recording's loss by half the number
     * of parameters over its samples; if it falls by little more, the start was better than what this finds.
     */
    private SolverState approach(String stage, Loadings start, List<Prior> priors) {
        Optional<LocalData> local = data.local();
        if (data.samples() < LONG_RECORDING || local.isEmpty() || !(optimiser instanceof Lbfgs)) {
            return SolverState.start(start);
        }
        long samples = Math.max(MIN_THINNED, Math.min(MAX_THINNED, data.samples() / THINNING));
        try (LocalData part = local.get().thinned(samples)) {
            SolverState near = runner.run(stage, ROUGH, new Likelihood(part, priors), SolverState.start(start));
            double parameters = data.views() * data.components() * (data.components() + 1.0);
            boolean gained = near.losses()[0] - near.loss() > parameters / part.samples();
            return near.restartedAt(gained ? near.point() : start);
        }
    }
}
