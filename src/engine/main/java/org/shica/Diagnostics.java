package org.shica;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** How a fit went. Immutable. Only shica implements this interface, and it may gain methods. */
public interface Diagnostics {
    /** Returns the number of samples fitted. */
    long samples();

    /** Returns whether the solver met its stopping rule. */
    boolean converged();

    /** Returns the solver's iterations. */
    int iterations();

    /** Returns how often the solver went over all the samples, the pass for the covariance included. */
    int dataPasses();

    /**
     * Returns the negative log-likelihood per sample of the views on their p orthonormal axes, under the method's own
     * density of the sources (Gaussian for ShICA-J), or NaN if the method has no likelihood.
     */
    double negativeLogLikelihood();

    /** Returns the seconds spent, under "read", "covariance", "eigen", "optimise" and "total". */
    Map<String, Double> seconds();

    /**
     * Returns what did the work, under "blas", "vector_bits" ("0" when scalar), "threads", "eigensolver", "storage"
     * ("in place", "memory" or "scratch file"), "java" and "shica" (versions).
     */
    Map<String, String> backend();

    /** Returns what the user should know, each in a sentence or two. */
    List<String> warnings();

    /** Returns the names of the {@linkplain #table tables} that this fit made. */
    Set<String> tableNames();

    /**
     * Returns a copy of a table of numbers. Components are in the model's order.
     *
     * <ul>
     *   <li>"eigenvalues", 1 × k: Multiset CCA's leading eigenvalues, k ≥ p, largest first
     *   <li>"loss_history", 1 × (iterations + 1): the loss after each iteration of ShICA-ML
     *   <li>"explained_variance", m × p: the share of each view's variance that each shared component explains
     *   <li>"missing_share", 1 × m: the share of each view's samples that was missing, if any was
     *   <li>"restart_losses", 1 × (restarts + 1): where each start ended, the default start first
     *   <li>"density_weights", "density_means", "density_variances", p × k: the learned Gaussian mixtures
     * </ul>
     *
     * The options that choose settings or judge components add tables of their own; the manual lists them.
     */
    Optional<double[][]> table(String name);
}
