package org.shica;

import java.io.Serializable;
import java.util.List;

/**
 * Something that the user should know about a result. A fit has one finding for all cases of one kind.
 *
 * @param text a sentence or two, with the remedy; it mentions options as {@link Option} describes
 * @param views those that it concerns, by their positions among the views that were given
 * @param components those that it concerns, in the model's order
 */
public record Finding(Code code, String text, List<Integer> views, List<Integer> components) implements Serializable {
    /** How a finding should be taken. */
    public enum Severity {
        /** What was chosen or done as a matter of course. */
        NOTE,
        /** What may make a result wrong or misleading. */
        WARNING
    }

    /** The kinds of findings. Files hold them in lower case and with hyphens. Later releases may add more. */
    public enum Code {
        /** Something in the files, such as sampling rates that differ. */
        INPUT(Severity.WARNING),
        /** Recordings whose clocks drift against the events that all share were resampled. */
        CLOCK_DRIFT(Severity.WARNING),
        /** Views without signal were left out. */
        SKIPPED_VIEW(Severity.WARNING),
        /** Samples that are marked as bad, or were not recorded, count as missing. */
        BAD_SPANS(Severity.NOTE),
        /** Flat or empty channels were left out. */
        DROPPED_CHANNELS(Severity.WARNING),
        /** A view's rank limits the number of components. */
        LOW_RANK(Severity.WARNING),
        /** Two views do not determine the noise levels. */
        TWO_VIEWS(Severity.WARNING),
        /** The fit chose the value of an option. */
        CHOSEN_SETTING(Severity.NOTE),
        /** What cleaning did. */
        CLEANED(Severity.NOTE),
        /** Cleaning left out most of some views' frames. */
        MUCH_CENSORED(Severity.WARNING),
        /** The filter is longer than the runs or epochs. */
        LONG_FILTER(Severity.WARNING),
        /** The reduction dropped much that is shared. */
        LOST_IN_REDUCTION(Severity.WARNING),
        /** The samples are too few for the numbers that the method fits. */
        FEW_SAMPLES(Severity.WARNING),
        /** The views' channels do not correspond, so nothing was pooled over them. */
        UNLIKE_CHANNELS(Severity.WARNING),
        /** The fit went on from a checkpoint. */
        RESUMED(Severity.NOTE),
        /** Components are no longer those of the model that the fit started from. */
        CHANGED_COMPONENTS(Severity.WARNING),
        /** The search stopped where it was fitting only noise. */
        PLATEAU(Severity.NOTE),
        /** A machine worked without one of the fast paths. */
        SLOW_BACKEND(Severity.WARNING),
        /** Single samples of artefact count as missing. */
        SPIKE(Severity.WARNING),
        /** Stretches in which every channel is constant count as missing. */
        FLAT_STRETCH(Severity.WARNING),
        /** Steps in the baselines became the borders of runs. */
        RUN_BORDERS(Severity.WARNING),
        /** No view has some samples, so the sources are 0 there. */
        UNOBSERVED(Severity.WARNING),
        /** Recordings were moved to the lag at which they agree with the others. */
        DELAYED_VIEW(Severity.WARNING),

        /** Two views are nearly the same recording. */
        NEAR_DUPLICATE(Severity.WARNING),
        /** Components are the hum of the mains. */
        LINE_NOISE(Severity.WARNING),
        /** Components copy a trigger, or a channel that records the stimulus or the eyes. */
        STIMULUS_COPY(Severity.WARNING),
        /** Channels that are far louder than the rest were scaled down. */
        LOUD_CHANNEL(Severity.WARNING),
        /** Some views are linked to the others by few samples in common. */
        UNLINKED_VIEWS(Severity.WARNING),
        /** The solver stopped before it met its rule. */
        NOT_CONVERGED(Severity.WARNING),
        /** Components agree no more than by chance. */
        CHANCE_AGREEMENT(Severity.WARNING),
        /** Components are mostly a slow trend. */
        DRIFT(Severity.WARNING),
        /** Much of some components lies in the first few samples of the runs. */
        ONSET_TRANSIENT(Severity.WARNING),
        /** Two groups of views do not agree with each other. The views are those of one group, and then of the other. */
        GROUPS_OF_VIEWS(Severity.WARNING),
        /** As a doubt: a component was not tested on held-out time. As a finding: an added view cannot be. */
        NOT_CHECKED(Severity.NOTE),
        /** Little is left of a component without its least noisy view. */
        ONE_VIEW(Severity.WARNING),
        /** The data cannot tell two components apart. */
        UNSEPARATED_PAIR(Severity.WARNING),
        /** Components do not come back in resamples. */
        UNSTABLE(Severity.WARNING),
        /** A view's noise went to 0. */
        HEYWOOD(Severity.WARNING),
        /** A component's estimate is more noise than signal. */
        NOISY(Severity.WARNING),
        /** Views share far less than the others do. */
        LITTLE_SHARED(Severity.WARNING),
        /** A warning of a model that was saved without codes. */
        OTHER(Severity.WARNING);

        private final Severity severity;

        Code(Severity severity) {
            this.severity = severity;
        }
    }

    /** Copies the lists. */
    public Finding {
        views = List.copyOf(views);
        components = List.copyOf(components);
    }

    /** Returns a finding that concerns no view or component in particular. */
    public static Finding of(Code code, String text) {
        return new Finding(code, text, List.of(), List.of());
    }

    /** Returns how it should be taken. */
    public Severity severity() {
        return code.severity;
    }
}
