package org.shica.study.evaluation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.shica.internal.methods.Methods;

/**
 * How one method did with one number of components.
 *
 * @param method its name, as {@code --method} takes it
 * @param components p; the median over folds if the fits chose it
 * @param settings the options that were given to each fit
 * @param leftOutR2 the share of a left-out view's held-out variance that the others predict; higher is better
 * @param segmentMatching the share of held-out segments that were found in a left-out view; higher is better
 * @param splitHalfDistance between matched components of two halves of the views, from 0 to √2; lower is better
 * @param converged whether every fit converged
 * @param secondsPerFit the mean time that a fold's fit took
 */
public record MethodScores(
        String method,
        int components,
        Map<String, String> settings,
        Score leftOutR2,
        Score segmentMatching,
        Score splitHalfDistance,
        boolean converged,
        double secondsPerFit) {
    /** Copies the map, in its order. */
    public MethodScores {
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
    }

    /** Returns the method's name in print. */
    public String title() {
        return Methods.title(method);
    }
}
