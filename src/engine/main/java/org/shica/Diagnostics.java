package org.shica;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How a fit went. Immutable. Only shica implements this interface, and it may gain methods. */
public interface Diagnostics {
    /** Returns the number of samples fitted. */
    long samples();

    /** Returns the times of the samples fitted, with the events and gaps that all views share. */
    Timeline timeline();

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

    /** Returns the route that each step of the fit took, in words, or nothing for a model that was saved without it. */
    Map<String, String> plan();

    /** Returns what the user should know. */
    List<Finding> findings();

    /** Returns the quality of each component, or nothing for a model that was saved without it. */
    List<ComponentQuality> componentQuality();

    /** Returns how many components passed a test of being shared. A fit puts those first. */
    default int sharedComponents() {
        return (int)
                componentQuality().stream().filter(ComponentQuality::shared).count();
    }

    /** Returns the quality of each view of the fit, or nothing for a model that was saved without it. */
    List<ViewQuality> viewQuality();

    /** Returns a copy of a table of numbers, if this fit made it. */
    Optional<double[][]> evidence(Evidence table);
}
