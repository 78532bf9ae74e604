package org.shica.study.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.simulation.Simulation;
import org.shica.study.internal.statistics.Descriptives;

class SegmentMatchingTest {
    private static final int LENGTH = 9;

    @Test
    void agreesWithASearchWindowByWindow() {
        Matrix shared = noise(80, 1);
        Matrix own = standardized(shared.plus(1.7, noise(80, 2)));
        int windows = 80 - LENGTH + 1;
        double found = 0;
        double chance = 0;
        for (int start = 0; start < windows; start++) {
            int best = start;
            int candidates = 1;
            for (int other = 0; other < windows; other++) {
                if (Math.abs(other - start) >= LENGTH) {
                    candidates++;
                    best = correlation(shared, start, own, other) > correlation(shared, start, own, best)
                            ? other
                            : best;
                }
            }
            found += best == start ? 1 : 0;
            chance += 1.0 / candidates;
        }
        SegmentMatching matching = SegmentMatching.of(shared, own, LENGTH);
        assertThat(matching.accuracy()).isBetween(0.2, 0.9).isCloseTo(found / windows, within(1e-12));
        assertThat(matching.chance()).isCloseTo(chance / windows, within(1e-12));
    }

    @Test
    void aConstantViewMatchesNothing() {
        assertThat(SegmentMatching.of(noise(80, 1), new Matrix(3, 80), LENGTH).accuracy())
                .isZero();
    }

    @Test
    void longFoldsAreSearchedOnlyAtTheirStart() {
        Matrix shared = noise(100_000, 1);
        SegmentMatching matching = SegmentMatching.of(shared, shared, LENGTH);
        assertThat(matching.accuracy()).isEqualTo(1);
        assertThat(matching.chance()).isCloseTo(1.0 / 976, within(1e-5));
    }

    private static double correlation(Matrix first, int from, Matrix second, int start) {
        return Vectors.dot(
                Descriptives.standardized(first.block(0, from, 3, LENGTH).data()),
                Descriptives.standardized(second.block(0, start, 3, LENGTH).data()));
    }

    private static Matrix noise(int samples, long seed) {
        return standardized(Matrix.of(Simulation.gaussian(2, 3, samples, seed).sources()));
    }

    private static Matrix standardized(Matrix matrix) {
        return Matrix.of(
                Arrays.stream(matrix.toArrays()).map(Descriptives::standardized).toArray(double[][]::new));
    }
}
