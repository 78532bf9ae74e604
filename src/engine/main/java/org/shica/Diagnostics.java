package org.shica;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** How a fit went. Immutable. Only shica implements this interface, and it may gain methods. */
public interface Diagnostics {
    /** Returns the number of samples fitted. */
    long samples();

    /** Returns the times of the samples fitted, with the events and gaps that all views share. */
    default Timeline timeline() {
        return Timeline.ofRuns(List.of(samples()));
    }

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

    /** Returns what the user should know. */
    default List<Finding> findings() {
        return warnings().stream()
                .map(text -> Finding.of(Finding.Code.OTHER, text))
                .toList();
    }

    /** Returns the text of each of the {@link #findings}. */
    List<String> warnings();

    /** Returns the quality of each component, or nothing for a model that was saved without it. */
    default List<ComponentQuality> componentQuality() {
        return List.of();
    }

    /** Returns the quality of each view of the fit, or nothing for a model that was saved without it. */
    default List<ViewQuality> viewQuality() {
        return evidence(Evidence.VIEW_SHARING).stream()
                .flatMap(table -> IntStream.range(0, table[0].length)
                        .mapToObj(i -> new ViewQuality(table[0][i], table[1][i] != 0)))
                .toList();
    }

    /** Returns a copy of a table of numbers, if this fit made it. */
    default Optional<double[][]> evidence(Evidence table) {
        return table(table.key());
    }

    /** Returns the {@linkplain Evidence#key keys} of the tables that this fit made. */
    Set<String> tableNames();

    /** Does what {@link #evidence} does, by the table's {@linkplain Evidence#key key}. */
    Optional<double[][]> table(String name);
}
