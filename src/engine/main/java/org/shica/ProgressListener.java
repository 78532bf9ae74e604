package org.shica;

/** Hears how long work is getting on. It is called on the thread that started the work, and should return quickly. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Reports a step.
     *
     * @param stage what is being done, in a few words for people; the wording may change
     * @param done the steps finished in this stage
     * @param total the stage's steps, or 0 if their number is not known in advance
     */
    void progress(String stage, long done, long total);
}
