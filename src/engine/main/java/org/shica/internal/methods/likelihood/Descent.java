package org.shica.internal.methods.likelihood;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shica.Precision;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;

/** Runs L-BFGS under some priors as cheaply as the data allow: in single precision, and mostly on a part of them. */
final class Descent implements AutoCloseable {
    /** From this many samples on, a part of them does most of the work. */
    private static final long LONG_RECORDING = 80_000;

    private static final int THINNING = 16;
    private static final long MIN_THINNED = 10_000;
    private static final long MAX_THINNED = 200_000;

    /** The part's optimum is off by its own sampling error, so there is no point in finding it exactly. */
    private static final Optimiser ROUGH = new Lbfgs(1e-3, 200, true);

    /** Passes in single precision give the gradient to about a tenth of this. */
    private static final double SINGLE_TOLERANCE = 1e-6;

    private final ReducedData data;
    private final List<Prior> priors;
    private final SolverRunner runner;
    private final String stage;
    private final Likelihood quick;
    private final @Nullable SampleData part;

    Descent(ReducedData data, List<Prior> priors, SolverRunner runner, String stage) {
        this.data = data;
        this.priors = priors;
        this.runner = runner;
        this.stage = stage;
        quick = quickest(data);
        long samples = Math.max(MIN_THINNED, Math.min(MAX_THINNED, data.samples() / THINNING));
        part = data.withSamples()
                .filter(all -> all.samples() >= LONG_RECORDING)
                .map(all -> all.standIn(samples))
                .orElse(null);
    }

    /** Returns the likelihood in the quickest arithmetic. */
    Likelihood likelihood() {
        return quick;
    }

    /**
     * Gets near the optimum on the part alone. Fitting noise lowers its loss by up to half the number of parameters over
     * its samples; if it falls by little more, the start was better than what this finds.
     */
    SolverState approach(Loadings start) {
        if (part == null) {
            return SolverState.start(start);
        }
        SolverState near = runner.run(stage, ROUGH, quickest(part), SolverState.start(start));
        double parameters = data.views() * data.components() * (data.components() + 1.0);
        boolean gained = near.losses()[0] - near.loss() > parameters / part.samples();
        if (gained && part.sharesCovariance() && misleads(near, start)) {
            return SolverState.start(start);
        }
        return near.restartedAt(gained ? near.point() : start);
    }

    /**
     * A part that holds a burst has more variance than the covariance that it shares, and then its loss has no floor. The
     * pass at its end is needed anyway; one at the start is spent only if half the gain fails to show.
     */
    private boolean misleads(SolverState near, Loadings start) {
        double reached = quick.at(near.point()).loss();
        boolean sound = reached < 0.5 * (near.losses()[0] + near.loss())
                || reached < quick.at(start).loss();
        return !sound;
    }

    /** Descends in the quickest arithmetic. */
    SolverState run(Lbfgs lbfgs, SolverState from) {
        SolverState start = part != null && part.sharesCovariance()
                ? runner.run(stage, new Guided(lbfgs, quickest(part)), quick, from)
                        .continued()
                : from;
        return runner.run(stage, lbfgs, quick, start);
    }

    /** Descends to the end, in the arithmetic that the fit asks for. */
    Optimum finish(Lbfgs lbfgs, SolverState from) {
        Precision precision = data.precision();
        SolverState end = run(precision == Precision.DOUBLE ? lbfgs : lbfgs.coarsened(SINGLE_TOLERANCE), from);
        if (precision == Precision.MIXED) {
            end = runner.run(stage, lbfgs, new Likelihood(data, priors), end.continued());
        }
        return new Optimum(end, priors);
    }

    @Override
    public void close() {
        if (part != null) {
            part.close();
        }
    }

    private Likelihood quickest(ReducedData of) {
        return new Likelihood(of, priors, of.precision() == Precision.DOUBLE ? Precision.DOUBLE : Precision.SINGLE);
    }
}
