package org.shica.internal.methods.likelihood;

import java.util.List;
import org.shica.internal.arithmetic.kernel.Prior;

/** Where a run of the solver ended, and under which densities. */
public record Optimum(SolverState state, List<Prior> priors) {
    public double loss() {
        return state.loss();
    }
}
