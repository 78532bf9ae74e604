package org.shica.internal.assessment;

import java.util.Arrays;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.SharedCount;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.HeldOutAgreement;
import org.shica.internal.reduction.heldout.SignTest;
import org.shica.internal.reduction.heldout.Subsample;

/**
 * How many components the views really share, before any method runs.
 *
 * @param eigenvalues of Multiset CCA, largest first
 * @param views how many were tested
 */
public record ComponentCount(SharedCount tests, double[] eigenvalues, int views) {
    /** With more principal axes than samples over this, little is found. */
    private static final int SAMPLES_PER_AXIS = 10;

    /** Tests views that were reduced by PCA or by the shared reduction, and refuses them if they share nothing. */
    public static ComponentCount of(Reduced reduced, Executors inputs, long seed, Workers workers) {
        Subsample part = reduced.fit().part(reduced);
        if (!part.suffices()) {
            throw new InvalidInputException("Option 'components=auto' needs at least " + Subsample.MIN_SAMPLES
                    + " samples that half of the subjects have, spread over the recording, and found "
                    + part.length() + ". Give option 'components' a number.");
        }
        int axes = Math.min(reduced.components(), part.length() / SAMPLES_PER_AXIS);
        HeldOut folds = reduced.fit()
                .heldOut(
                        part,
                        () -> Arrays.stream(part.read(reduced.views(), inputs))
                                .map(rows -> rows.block(0, 0, axes, part.length()))
                                .toArray(Matrix[]::new),
                        inputs,
                        workers);
        SharedCount count = reduced.fit()
                .count()
                .orElseGet(
                        () -> reduced.tests(part, inputs, seed, workers).count(folds.byRank(), reduced.components()));
        if (count.shared() == 0) {
            throw new InvalidInputException(
                    "Option 'components=auto' found that nothing is shared: the subjects agree no more than by chance."
                            + " Check that they are aligned in time."
                            + (count.tests() > 1
                                    ? ""
                                    : " A brief evoked response shows only in " + SignTest.MIN_VIEWS
                                            + " subjects or more whose channels correspond: give option 'components' a number to fit them anyway."));
        }
        return new ComponentCount(count, folds.eigenvalues(), part.views().length);
    }

    public int count() {
        return Math.min(tests.shared(), eigenvalues.length);
    }

    /** Returns the scores on held-out time above their threshold. */
    public Matrix table() {
        HeldOutAgreement test = tests.inTime();
        return Matrix.of(test.scores(), Vectors.map(test.scores(), score -> test.threshold()));
    }

    /** Returns whether the eigenvalues of a fit to m views show that its reduction lost most of what the test found. */
    public boolean isLostIn(double[] fitted, int m) {
        return sharing(fitted, m) < 0.5 * sharing(eigenvalues, views);
    }

    /** An eigenvalue is 1 where nothing is shared, and m where all is. */
    private double sharing(double[] values, int m) {
        int count = Math.min(count(), values.length);
        return (Vectors.sum(Arrays.copyOf(values, count)) - count) / (m - 1);
    }
}
