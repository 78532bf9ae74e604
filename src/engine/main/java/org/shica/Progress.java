package org.shica;

/**
 * One step of long work.
 *
 * @param text what is being done, in a few words for people; the wording may change
 * @param done the steps finished, or a solver's iteration. A fit may run a solver several times, and count anew.
 * @param total the steps in all, or 0 if their number is not known in advance
 * @param loss what the solver minimises, for one sample; NaN if the stage is no solver's
 * @param gradient the largest magnitude in the loss's gradient; NaN if the stage is no solver's
 */
public record Progress(Stage stage, String text, long done, long total, double loss, double gradient) {
    /** What is being done. The first four are those of {@link Diagnostics#seconds}. Later releases may add more. */
    public enum Stage {
        /** Reading the reduced views into memory. */
        READ,
        /** Summing covariances, and reducing each view's channels. */
        COVARIANCE,
        /** Solving an eigenproblem of all views. */
        EIGEN,
        /** Separating the components, apart from the solvers that follow. */
        OPTIMISE,
        /** The solver of ShICA-J, which also starts ShICA-ML. */
        DIAGONALISATION,
        /** The solver of the default method. */
        ROTATION,
        /** The solver of ShICA-ML, which also refines the default method's rotation. */
        LIKELIHOOD,
        /** The solver of the baselines. */
        ICA,
        /** Anything else, such as cleaning, testing or applying a model. */
        OTHER
    }
}
