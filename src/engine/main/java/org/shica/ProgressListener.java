package org.shica;

import java.util.function.Consumer;

/** Hears how long work is getting on. It is called on the thread that started the work, and should return quickly. */
@FunctionalInterface
public interface ProgressListener {
    /** Returns a listener that hands on each step whole: with its typed stage, and a solver's loss and gradient. */
    static ProgressListener of(Consumer<Progress> steps) {
        return new ProgressListener() {
            @Override
            public void progress(String stage, long done, long total) {
                progress(new Progress(Progress.Stage.OTHER, stage, done, total, Double.NaN, Double.NaN));
            }

            @Override
            public void progress(Progress step) {
                steps.accept(step);
            }
        };
    }

    /**
     * Reports a step.
     *
     * @param stage what is being done, in a few words for people; the wording may change
     * @param done the steps finished in this stage
     * @param total the stage's steps, or 0 if their number is not known in advance
     */
    void progress(String stage, long done, long total);

    /** Reports a step whole. The engine calls this method, which by default hands the text and counts to the other. */
    default void progress(Progress step) {
        progress(step.text(), step.done(), step.total());
    }
}
