package org.shica.internal.assessment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shica.InvalidInputException;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.assessment.HeldOutAgreement.Pairing;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.heldout.HeldOut;
import org.shica.internal.reduction.heldout.Subsample;

/**
 * How many components the views really share: those of Multiset CCA on which they agree in held-out time.
 *
 * @param eigenvalues of Multiset CCA, largest first
 * @param views how many were tested
 */
public record ComponentCount(int count, HeldOutAgreement test, double[] eigenvalues, int views) {
    /** With more axes than samples over this, little is found. */
    private static final int SAMPLES_PER_AXIS = 10;

    /** Tests views that were reduced by PCA or by the shared reduction, and refuses them if they share nothing. */
    public static ComponentCount of(Reduced reduced, Executors inputs, long seed, Workers workers) {
        Subsample part = reduced.fit().part(reduced);
        if (!part.suffices()) {
            throw new InvalidInputException("Option 'components=auto' needs at least " + Subsample.MIN_SAMPLES
                    + " samples that half" + " of the subjects have, spread over the recording, and found "
                    + part.length()
                    + ". Give option 'components' a number.");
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
        return of(HeldOutAgreement.of(folds.byRank(), Pairing.BY_RANK, part, seed, workers), folds.eigenvalues(), part);
    }

    private static ComponentCount of(HeldOutAgreement test, double[] eigenvalues, Subsample part) {
        int count = (int)
                IntStream.range(0, test.scores().length).filter(test::passes).count();
        if (count == 0) {
            throw new InvalidInputException(
                    "Option 'components=auto' found that nothing is shared: on time that a fit has not seen, the"
                            + " subjects agree no more than when they are shifted. Check that they are aligned in time. A"
                            + " brief evoked response can fail this test though it is shared: give option 'components' a"
                            + " number to fit them anyway.");
        }
        return new ComponentCount(count, test, eigenvalues, part.views().length);
    }

    /** Returns the scores above their threshold. */
    public Matrix table() {
        return Matrix.of(test.scores(), Vectors.map(test.scores(), score -> test.threshold()));
    }

    /** Returns a sentence on what was chosen, and how. */
    public String describe() {
        int tested = test.scores().length;
        return "Option 'components=auto' chose " + count + ": the subjects agree on that many of the " + tested
                + " components tested, on time that the fit has not seen."
                + (count == tested ? " Subjects with more channels than that may share more." : "");
    }

    /** Returns whether the eigenvalues of a fit to m views show that its reduction lost most of what the test found. */
    public boolean isLostIn(double[] fitted, int m) {
        return sharing(fitted, m) < 0.5 * sharing(eigenvalues, views);
    }

    /** An eigenvalue is 1 where nothing is shared, and m where all is. */
    private double sharing(double[] values, int m) {
        return (Vectors.sum(Arrays.copyOf(values, count)) - count) / (m - 1);
    }
}
