package org.shica.study.stats;

import java.util.SplittableRandom;
import org.shica.internal.arithmetic.linalg.Matrix;

/** The null in which each subject's data are as likely as their negative. */
final class SignFlips {
    private static final int DRAWS = 999;

    private SignFlips() {}

    /** Returns subjects × draws. A draw and its opposite are alike, so with few subjects each other pair is taken once. */
    static Matrix of(int subjects, SplittableRandom random) {
        return draws(subjects) < DRAWS
                ? Matrix.of(subjects, draws(subjects), (i, draw) -> ((draw + 1) >> i & 1) == 0 ? 1 : -1)
                : Matrix.of(subjects, DRAWS, (i, draw) -> random.nextBoolean() ? 1 : -1);
    }

    static int draws(int subjects) {
        return (int) Math.min(DRAWS, Math.pow(2, subjects - 1) - 1);
    }
}
