package org.shica.internal.method;

import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shica.Density;
import org.shica.internal.likelihood.Checkpoint;
import org.shica.internal.likelihood.Optimiser;
import org.shica.internal.likelihood.SolverRunner;
import org.shica.internal.likelihood.SolverState;
import org.shica.internal.linalg.Matrix;
import org.shica.internal.reduce.ViewReduction;
import org.shica.internal.search.AdaptiveDensity;
import org.shica.internal.search.Optimum;
import org.shica.internal.search.Restarts;
import org.shica.internal.search.Search;
import org.shica.internal.secondorder.Loadings;
import org.shica.internal.settings.Settings;
import org.shica.internal.whitened.ReducedData;

/** ShICA-ML: maximum likelihood, from ShICA-J's answer. */
record ShicaMl() implements Method {
    /** The gradient in an angle fades as the noise does, so a start with almost no noise would never leave. */
    private static final double MAX_STARTING_ANGLE = Loadings.asinh(30);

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
        Settings settings = context.settings();
        Loadings start = withSomeNoise(ShicaJ.roughly(data.moments(), context));
        SolverRunner runner = new SolverRunner(checkpoint(start, data, context), context.workers());
        Search search = new Search(data, Optimiser.of(settings), runner);
        Optimum best = search.from("Maximising the likelihood", start);
        if (settings.density() == Density.ADAPTIVE) {
            best = AdaptiveDensity.learn(search, best);
        }
        if (settings.restarts() > 0) {
            Restarts restarts = Restarts.of(search, start, best, settings.restarts(), settings.seed());
            context.tables().put("restart_losses", Matrix.of(restarts.losses()));
            best = restarts.best();
        }
        runner.finish();
        if (runner.resumed()) {
            context.warnings().add("The fit resumed from the checkpoint " + context.checkpoint() + ".");
        }
        SolverState end = best.state();
        Estimate.Outcome outcome =
                new Estimate.Outcome(end.status() == SolverState.Status.CONVERGED, end.iterations(), end.losses());
        return Estimate.of(end.point(), best.priors(), outcome);
    }

    private static Loadings withSomeNoise(Loadings loadings) {
        Matrix angles = loadings.angles();
        return new Loadings(
                loadings.unmixing(),
                Matrix.of(
                        angles.rows(),
                        angles.columns(),
                        (i, a) -> Loadings.clamp(angles.get(i, a), MAX_STARTING_ANGLE)));
    }

    /** The start depends on every view's samples and their order, and the whitening on their units. */
    private static @Nullable Checkpoint checkpoint(Loadings start, ReducedData data, FitContext context) {
        Path file = context.checkpoint();
        if (file == null) {
            return null;
        }
        DoubleStream.Builder signature = DoubleStream.builder().add(Math.log((double) data.samples()));
        for (ViewReduction view : context.views()) {
            signature.add(view.dewhitening().logAbsDeterminant());
        }
        DoubleStream.of(Matrix.sideBySide(start.unmixing()).data()).forEach(signature);
        DoubleStream.of(start.angles().data()).forEach(signature);
        return new Checkpoint(
                file, context.settings().asMap().toString(), signature.build().toArray());
    }
}
