package org.shica.internal.methods;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shica.Density;
import org.shica.Evidence;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Precision;
import org.shica.Solver;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.methods.likelihood.AdaptiveDensity;
import org.shica.internal.methods.likelihood.Checkpoint;
import org.shica.internal.methods.likelihood.Optimiser;
import org.shica.internal.methods.likelihood.Optimum;
import org.shica.internal.methods.likelihood.Restarts;
import org.shica.internal.methods.likelihood.Search;
import org.shica.internal.methods.likelihood.SolverRunner;
import org.shica.internal.methods.likelihood.SolverState;
import org.shica.internal.methods.secondorder.Loadings;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.ViewReduction;
import org.shica.internal.reduction.whitened.ReducedData;

/** ShICA-ML: maximum likelihood, from ShICA-J's answer. */
public record ShicaMl() implements Method {
    static final String MODEL =
            " (Richard et al., NeurIPS 2021), which models each recording as its own linear mixture of"
                    + " independent shared components, each with Gaussian noise of its own variance in each subject.";

    static final String STAGE = "Maximising the likelihood";

    /** The gradient in an angle fades as the noise does, so a start with almost no noise would never leave. */
    private static final double MAX_STARTING_ANGLE = Loadings.asinh(30);

    /** The iterations that find the start magnify rounding, so it counts for less in a checkpoint's signature. */
    private static final double START_WEIGHT = 1e-3;

    @Override
    public String name() {
        return "ml";
    }

    @Override
    public String title() {
        return "ShICA-ML";
    }

    @Override
    public String describe(Settings settings) {
        return MODEL + " The likelihood was maximised by "
                + (settings.get(Settings.SOLVER) == Solver.EM ? "generalised EM" : "preconditioned L-BFGS")
                + " from the ShICA-J solution, with "
                + (settings.get(Settings.DENSITY) == Density.ADAPTIVE
                        ? "each component's density learned as a Gaussian mixture."
                        : "a fixed super-Gaussian density for the components.");
    }

    @Override
    public Set<Option.Need> offers() {
        return Set.of(
                Option.Need.LIKELIHOOD_SEARCH,
                Option.Need.NOISE_MODEL,
                Option.Need.INVERSE_MAPS,
                Option.Need.MISSING_SAMPLES);
    }

    @Override
    public Estimate estimate(ReducedData data, FitContext context) {
        Settings settings = context.settings();
        Optional<WarmStart> warm = context.start();
        Loadings start = warm.map(WarmStart::loadings)
                .orElseGet(() -> oriented(withSomeNoise(ShicaJ.roughly(data.moments(), context))));
        SolverRunner runner = new SolverRunner(checkpoint(start, data, context), context.workers());
        Search search = new Search(data, Optimiser.of(settings), runner);
        List<Prior> priors = warm.map(WarmStart::priors)
                .filter(learned -> settings.get(Settings.DENSITY) == Density.ADAPTIVE && !learned.isEmpty())
                .orElse(Collections.nCopies(data.components(), Prior.PAPER));
        Optimum best = warm.isPresent() ? search.near(STAGE, start, priors) : search.from(STAGE, start);
        if (settings.get(Settings.DENSITY) == Density.ADAPTIVE) {
            best = AdaptiveDensity.learn(search, best);
        }
        if (settings.get(Settings.RESTARTS) > 0) {
            Restarts restarts =
                    Restarts.of(search, start, best, settings.get(Settings.RESTARTS), settings.get(Settings.SEED));
            context.tables().put(Evidence.RESTART_LOSSES, Matrix.of(restarts.losses()));
            best = restarts.best();
        }
        runner.finish();
        Precision precision = settings.get(Settings.SOLVER) == Solver.EM ? Precision.DOUBLE : data.precision();
        context.backend().put("precision", precision.name().toLowerCase(Locale.ROOT));
        if (runner.resumed()) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.RESUMED, "The fit resumed from the checkpoint " + context.checkpoint() + "."));
        }
        SolverState end = best.state();
        if (end.status() == SolverState.Status.ON_PLATEAU) {
            context.findings()
                    .add(Finding.of(
                            Finding.Code.PLATEAU,
                            "Many components are at the level of chance, so the search stopped once it was"
                                    + " fitting only noise. Set option 'tolerance' to follow them to the end."));
        }
        Estimate.Outcome outcome =
                new Estimate.Outcome(end.status() != SolverState.Status.STOPPED_SHORT, end.iterations(), end.losses());
        return Estimate.of(end.point(), best.priors(), outcome);
    }

    static Loadings withSomeNoise(Loadings loadings) {
        Matrix angles = loadings.angles();
        return new Loadings(
                loadings.unmixing(),
                Matrix.of(
                        angles.rows(),
                        angles.columns(),
                        (i, a) -> Loadings.clamp(angles.get(i, a), MAX_STARTING_ANGLE)));
    }

    /**
     * Rounding decides a component's sign, which may so turn with the order of the sums, as on a cluster. Restarts and
     * checkpoints depend on it, so it is made that of the cubes of the component's weights.
     */
    private static Loadings oriented(Loadings loadings) {
        Matrix[] unmixing = loadings.unmixing();
        double[] signs = Arrays.stream(Matrix.sideBySide(unmixing).toArrays())
                .mapToDouble(Vectors::skewSign)
                .toArray();
        Arrays.setAll(unmixing, i -> unmixing[i].scaledRows(signs));
        return new Loadings(unmixing, loadings.angles());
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
        DoubleStream.of(Matrix.sideBySide(start.unmixing()).scaled(START_WEIGHT).data())
                .forEach(signature);
        DoubleStream.of(Vectors.scaled(start.angles().data(), START_WEIGHT)).forEach(signature);
        return new Checkpoint(
                file, context.settings().identity(), signature.build().toArray());
    }
}
