package org.shica.cli;

import org.jspecify.annotations.Nullable;
import org.shica.Shica;
import picocli.CommandLine.Option;

/** How to fit, but for the method and the number of components. The engine checks the values and has the defaults. */
final class FitOptions {
    /** The label of a --method option. */
    static final String METHODS = "ml|j|j-published|mcca|mvica|groupica|canica|srm";

    @Option(names = "--solver", paramLabel = "lbfgs|em", description = "ShICA-ML's solver. Default: lbfgs.")
    private @Nullable String solver;

    @Option(names = "--reduce", paramLabel = "pca|srm", description = "How views are reduced. Default: pca.")
    private @Nullable String reduce;

    @Option(
            names = "--standardize",
            paramLabel = "type|channel|none",
            description = "One scale for each sensor type (default), for each channel, or none.")
    private @Nullable String standardize;

    @Option(
            names = "--eigensolver",
            paramLabel = "auto|dsygvd|partial",
            description = "How Multiset CCA is solved. Default: auto.")
    private @Nullable String eigensolver;

    @Option(
            names = "--density",
            paramLabel = "paper|adaptive",
            description = "The sources' density: the paper's (default), or a learned one.")
    private @Nullable String density;

    @Option(
            names = "--shrinkage",
            paramLabel = "X|auto",
            description = "Regularise a short recording, from 0 (default) to 1; auto cross-validates.")
    private @Nullable String shrinkage;

    @Option(names = "--restarts", paramLabel = "N", description = "Try N more starts, and keep the best. Default: 0.")
    private @Nullable String restarts;

    @Option(
            names = "--bootstrap",
            paramLabel = "N",
            description = "Score each component's stability on N resamples. Default: 0.")
    private @Nullable String bootstrap;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of everything random. Default: 0.")
    private @Nullable String seed;

    @Option(names = "--max-iterations", paramLabel = "N", description = "The limit on the solver's iterations.")
    private @Nullable String maxIterations;

    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description = "Stop at this gradient (lbfgs: 1e-6) or fall of the loss (em: 1e-8).")
    private @Nullable String tolerance;

    @Option(
            names = "--allow-missing",
            description = "Count samples with a NaN, and absent runs, as missing from a view.")
    private boolean allowMissing;

    @Option(names = "--skip-bad-views", description = "Leave out views without signal, with a warning.")
    private boolean skipBadViews;

    @Option(names = "--strict", description = "Exit with status 3 if a fit does not converge.")
    private boolean strict;

    /** Returns a method with these options, and with that many components unless {@code components} is null. */
    Shica configure(String method, @Nullable String components) {
        Shica shica = Shica.method(method).allowMissing(allowMissing).skipBadViews(skipBadViews);
        shica = with(shica, "components", components);
        shica = with(shica, "solver", solver);
        shica = with(shica, "reduce", reduce);
        shica = with(shica, "standardize", standardize);
        shica = with(shica, "eigensolver", eigensolver);
        shica = with(shica, "density", density);
        shica = with(shica, "shrinkage", shrinkage);
        shica = with(shica, "restarts", restarts);
        shica = with(shica, "bootstrap", bootstrap);
        shica = with(shica, "seed", seed);
        shica = with(shica, "max-iterations", maxIterations);
        return with(shica, "tolerance", tolerance);
    }

    boolean allowsMissing() {
        return allowMissing;
    }

    /** Returns the exit status of a command that has written its results. */
    int status(boolean converged) {
        return strict && !converged ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
    }

    private static Shica with(Shica shica, String name, @Nullable String value) {
        return value == null ? shica : shica.option(name, value);
    }
}
