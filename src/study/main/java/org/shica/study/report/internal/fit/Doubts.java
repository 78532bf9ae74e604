package org.shica.study.report.internal.fit;

import org.shica.ComponentQuality.TestedOn;
import org.shica.Finding;
import org.shica.Option;

/** The page's words for the engine's kinds of findings. */
final class Doubts {
    private Doubts() {}

    /** Returns a kind of finding in a few words. */
    static String label(Finding.Code code) {
        return switch (code) {
            case CHANCE_AGREEMENT -> "chance level";
            case ONE_VIEW -> "one subject";
            case UNSEPARATED_PAIR -> "blended";
            case GROUPS_OF_VIEWS -> "two groups of subjects";
            case HEYWOOD -> "copies a subject";
            case SKIPPED_VIEW -> "skipped subject";
            case TWO_VIEWS -> "two subjects";
            default -> Option.format(code).replace('-', ' ');
        };
    }

    /** Returns the name of a test that was taken. */
    static String test(TestedOn test) {
        return test == TestedOn.TIME ? "test on held-out time" : "test across subjects";
    }

    /** Returns why a component is doubted, however good the numbers on its card look. */
    static String reason(Finding.Code code) {
        return switch (code) {
            case CHANCE_AGREEMENT ->
                "The subjects do not agree on it beyond chance, however clear its time course looks.";
            case LINE_NOISE -> "It is mostly the hum of the mains.";
            case STIMULUS_COPY -> "It copies a trigger or a channel, so it may not come from the brain.";
            case NEAR_DUPLICATE -> "Two subjects are nearly the same recording, and so agree even on their noise.";
            case DRIFT -> "It is mostly a slow trend, on which subjects agree even if they share nothing.";
            case ONSET_TRANSIENT -> "Much of it lies in the first samples of the runs, whatever the stimulus.";
            case GROUPS_OF_VIEWS -> "The subjects fall into two groups that do not agree with each other.";
            case NOT_CHECKED -> "It was not tested, and on the training data even noise looks reliable.";
            case ONE_VIEW -> "It is mostly one subject's own signal.";
            case FEW_SAMPLES -> "The subjects share it, but the response is too brief for this method's maps.";
            case UNSEPARATED_PAIR -> "The data cannot tell it from its partners, so interpret them together.";
            case HEYWOOD -> "One subject's noise went to 0, so the time course is that subject's alone.";
            case UNSTABLE -> "Fits to other stretches of time find something else.";
            case NOISY -> "Its estimate is more noise than signal.";
            case NOT_CONVERGED -> "The fit did not converge, so it may still change.";
            default -> "The verdict at the top says why it is doubted.";
        };
    }
}
