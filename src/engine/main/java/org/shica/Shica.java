package org.shica;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.fit.Fit;
import org.shica.internal.fit.RegionFits;
import org.shica.internal.fit.Start;
import org.shica.internal.methods.Method;
import org.shica.internal.methods.Methods;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Inspection;

/** A method with its settings, ready to fit. Immutable and thread-safe: each setter returns a copy. */
public final class Shica {
    private final Settings settings;
    private final Resources resources;
    private final @Nullable Path checkpoint;
    private final @Nullable SharedModel start;

    private Shica(Settings settings, Resources resources, @Nullable Path checkpoint, @Nullable SharedModel start) {
        this.settings = settings;
        this.resources = resources;
        this.checkpoint = checkpoint;
        this.start = start;
    }

    /**
     * Returns the default: it counts the components that are shared, on films and on evoked responses, and separates those.
     * An option that only ShICA takes, such as {@link #restarts}, turns it into {@link #ml}.
     */
    public static Shica auto() {
        return method("auto");
    }

    /** Returns ShICA-ML, which uses both noise diversity and non-Gaussianity. */
    public static Shica ml() {
        return method("ml");
    }

    /** Returns the pooled method, which looks for what is shared among all channels, and separates all. */
    public static Shica pooled() {
        return method("pooled");
    }

    /** Returns ShICA-J, which needs only the covariance, and so relies on noise diversity. */
    public static Shica j() {
        return method("j");
    }

    /** Returns a method by one of the names of {@link #methods}. */
    public static Shica method(String name) {
        return new Shica(Settings.DEFAULTS, Resources.defaults(), null, null).option(Settings.METHOD.name(), name);
    }

    /** Returns the name of every method. */
    public static List<String> methods() {
        return Methods.ALL.stream().map(Method::name).toList();
    }

    /** Returns the declaration of every option that {@link #option} takes. */
    public static List<Option<?>> declaredOptions() {
        return Settings.declared();
    }

    /** Returns what a fit would find in a view: its rank, and the channels that it would drop. */
    public static ViewSummary inspect(ViewSource view, Resources resources) {
        return Inspection.of(view, new Workers(resources));
    }

    /** Sets one of the {@link #declaredOptions} by its name, from the text that it takes on the command line. */
    public Shica option(String name, String value) {
        Settings changed = settings.with(name, value);
        Methods.of(changed);
        return new Shica(changed, resources, checkpoint, start);
    }

    /** Returns every option by name. */
    public Map<String, String> options() {
        return settings.asMap();
    }

    /** Sets p. The default is the smallest rank among the views, at most 20. */
    public Shica components(int count) {
        return with(Settings.COMPONENTS, count);
    }

    /** Counts the components that are really shared, and fits that many. */
    public Shica autoComponents() {
        return option(Settings.COMPONENTS.name(), Option.AUTO);
    }

    /** Sets ShICA-ML's solver. */
    public Shica solver(Solver solver) {
        return with(Settings.SOLVER, solver);
    }

    /** Sets the arithmetic of the products with the samples. */
    public Shica precision(Precision precision) {
        return with(Settings.PRECISION, precision);
    }

    /** Sets how Multiset CCA is solved. */
    public Shica eigensolver(Eigensolver eigensolver) {
        return with(Settings.EIGENSOLVER, eigensolver);
    }

    /** Sets how views are reduced to p dimensions. */
    public Shica reduction(Reduction reduction) {
        return with(Settings.REDUCE, reduction);
    }

    /** Sets how channels are scaled before the reduction. */
    public Shica standardization(Standardization standardization) {
        return with(Settings.STANDARDIZE, standardization);
    }

    /** Sets ShICA-ML's density of the sources. */
    public Shica density(Density density) {
        return with(Settings.DENSITY, density);
    }

    /** Sets how far the shared reduction gives all views one filter, from 0 to 1. By default held-out time decides. */
    public Shica tie(double tie) {
        return with(Settings.TIE, tie);
    }

    /** Sets how far the shared reduction shrinks covariances, from 0 to 1. By default held-out time decides. */
    public Shica ridge(double ridge) {
        return with(Settings.RIDGE, ridge);
    }

    /** Regularises a fit to short recordings, with a strength from 0 (none, the default) to 1. */
    public Shica shrinkage(double strength) {
        return with(Settings.SHRINKAGE, strength);
    }

    /** Chooses the shrinkage by blocked cross-validation inside the training data. */
    public Shica autoShrinkage() {
        return option(Settings.SHRINKAGE.name(), Option.AUTO);
    }

    /** Tries this many more starts of ShICA-ML, and keeps the best. The default is 0. */
    public Shica restarts(int count) {
        return with(Settings.RESTARTS, count);
    }

    /** Scores each component's stability on this many block-bootstrap resamples. The default is 0. */
    public Shica bootstrap(int resamples) {
        return with(Settings.BOOTSTRAP, resamples);
    }

    /** Sets the seed of everything random. The default is 0. */
    public Shica seed(long seed) {
        return with(Settings.SEED, seed);
    }

    /** Limits the solver's iterations. */
    public Shica maxIterations(int count) {
        return with(Settings.MAX_ITERATIONS, count);
    }

    /** Sets the stopping rule: the largest gradient entry for L-BFGS (1e-6), the fall of the loss for EM (1e-8). */
    public Shica tolerance(double tolerance) {
        return with(Settings.TOLERANCE, tolerance);
    }

    /** Treats a sample with a NaN as missing from its view, where by default it is refused. */
    public Shica allowMissing(boolean allow) {
        return with(Settings.ALLOW_MISSING, allow);
    }

    /** Leaves out a view without signal, with a warning, where by default it is refused. */
    public Shica skipBadViews(boolean skip) {
        return with(Settings.SKIP_BAD_VIEWS, skip);
    }

    /**
     * Tests whether the views agree on each component in time that the fit has not seen, and looks for drifts,
     * transients and groups of views. By default that is not done, and no component is called sound.
     */
    public Shica checkComponents(boolean check) {
        return with(Settings.CHECK_COMPONENTS, check);
    }

    /** Sets the threads, memory, progress listener and cancellation. */
    public Shica resources(Resources newResources) {
        return new Shica(settings, newResources, checkpoint, start);
    }

    /** Returns what the fit may use. */
    public Resources resources() {
        return resources;
    }

    /** Sets the thread budget alone. */
    public Shica threads(int count) {
        return resources(resources.threads(count));
    }

    /**
     * Makes a long ShICA-ML fit save its state to a file every few seconds, and resume from it if it exists. A file
     * made from other data or settings is refused. The file is deleted when the fit ends well.
     */
    public Shica checkpoint(Path file) {
        return new Shica(settings, resources, file, start);
    }

    /**
     * Starts from a model of fewer samples or fewer subjects, and keeps its components' number, order and signs. Give the
     * fit all the data, old and new. Subjects are matched by name, or else by position with the new ones last.
     *
     * <p>ShICA-ML and the default get to their result sooner; the other methods only keep the order and the signs. No
     * option is taken over, apart from a tie and a ridge that were tuned on about as much data.
     */
    public Shica startFrom(SharedModel model) {
        return new Shica(settings, resources, checkpoint, model);
    }

    /** Returns the model to start from, if one was given. */
    public Optional<SharedModel> start() {
        return Optional.ofNullable(start);
    }

    /** Returns the checkpoint's file, if one was given. */
    public Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /**
     * Fits a model. The same data and options give the same bits on the same machine.
     *
     * @throws InvalidInputException if the data or an option is wrong
     * @throws ResourceException if the problem does not fit the memory or the disk
     * @throws CancelledException if the fit is cancelled or its thread is interrupted
     */
    public SharedModel fit(Views views) {

        return Fit.of(views.sources(), settings, resources, Start.of(checkpoint, start));
    }

    /**
     * Fits a model to each region's channels, one fit on each thread, and goes on past a region that fails. The views
     * are read once, into memory or else a scratch file. No checkpoint is kept.
     *
     * @param regions they may overlap, and the list may make each one when it is asked for
     * @param summary takes what is to be kept of a fit, on the thread that made it; so several calls run at once
     * @return the summaries, in the regions' order
     */
    public <T> List<T> fitEach(Views views, List<Region> regions, Function<RegionFit, T> summary) {
        if (start != null) {
            throw new InvalidInputException("Regions cannot start from one model. Fit them from nothing.");
        }
        return RegionFits.of(views, regions, settings, resources, summary);
    }

    /** Fits a second-order method ("j", "j-published" or "mcca") from a covariance alone. */
    public SharedModel fit(Covariance covariance) {
        return Fit.of(covariance.sums(), settings, resources, Start.of(checkpoint, start));
    }

    private <T> Shica with(Option<T> option, T value) {
        return new Shica(settings.with(option, value), resources, checkpoint, start);
    }
}
