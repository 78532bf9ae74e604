package org.shica.internal.search;

import java.util.List;
import org.shica.internal.kernel.Prior;
import org.shica.internal.likelihood.SolverState;

/** Where a run of the solver ended, and under which densities. */
public record Optimum(SolverState state, List<Prior> priors) {
    public double loss() {
        return state.loss();
    }
}
