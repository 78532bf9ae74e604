package org.shica.study.evaluation;

import java.util.List;

/**
 * What an evaluation found. Immutable.
 *
 * @param viewNames the views that were scored, in the order of each score's parts; skipped views are not among them
 * @param samples n
 * @param folds the number of contiguous folds
 * @param segmentSamples the length of a matched segment
 * @param scores one entry for each candidate, in the order given
 * @param warnings what the user should know, each in a sentence or two
 * @param notes what the fits chose or did as a matter of course
 */
public record EvaluationResult(
        List<String> viewNames,
        long samples,
        int folds,
        int segmentSamples,
        List<MethodScores> scores,
        List<String> warnings,
        List<String> notes) {
    /** Copies the lists. */
    public EvaluationResult {
        viewNames = List.copyOf(viewNames);
        scores = List.copyOf(scores);
        warnings = List.copyOf(warnings);
        notes = List.copyOf(notes);
    }

    /** Describes a result without notes. */
    public EvaluationResult(
            List<String> viewNames,
            long samples,
            int folds,
            int segmentSamples,
            List<MethodScores> scores,
            List<String> warnings) {
        this(viewNames, samples, folds, segmentSamples, scores, warnings, List.of());
    }

    /** Returns whether every fit converged. */
    public boolean converged() {
        return scores.stream().allMatch(MethodScores::converged);
    }
}
