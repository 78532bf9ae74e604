package org.shica.internal.methods.rotation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.simulation.Amari;

class PhamCriterionTest {
    private static final Workers WORKERS = new Workers(Resources.defaults());

    private static Matrix normal(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
    }

    private static Matrix nearIdentity(int p, Random random) {
        return Matrix.identity(p).plus(0.4 / Math.sqrt(p), normal(p, p, random));
    }

    @Property(seed = "1", tries = 30)
    void theValueIsTheDefinitionsAndTheGradientItsSlope(
            @ForAll @IntRange(min = 1, max = 9) int p,
            @ForAll @IntRange(min = 1, max = 5) int count,
            @ForAll long seed) {
        Random random = new Random(seed);
        List<Matrix> covariances = Stream.generate(() -> normal(p, 2 * p + 3, random))
                .limit(count)
                .map(rows -> rows.timesTransposed(rows))
                .toList();
        double[] weights = random.doubles(count, 0.1, 2).toArray();
        CuePoint at = CuePoint.of(PhamCriterion.of(covariances, weights), nearIdentity(p, random), false);
        double value = 0;
        for (int k = 0; k < count; k++) {
            Matrix turned = at.rotation().congruent(covariances.get(k));
            value += 0.5
                    * weights[k]
                    * (Vectors.sum(Vectors.map(turned.diagonal(), Math::log)) - turned.logAbsDeterminant());
        }
        assertThat(at.loss()).isCloseTo(value, within(1e-9));
        for (int k = 0; k < p * p; k++) {
            double[] step = new double[p * p];
            step[k] = 1e-5;
            double slope =
                    (at.after(step).loss() - at.after(Vectors.scaled(step, -1)).loss()) / 2e-5;
            assertThat(at.gradient()[k]).isCloseTo(slope, within(1e-6));
        }
    }

    @Property(seed = "1", tries = 30)
    void undoesAMixingThatTheCovariancesShare(@ForAll @IntRange(min = 2, max = 9) int p, @ForAll long seed) {
        Random random = new Random(seed);
        Matrix mixing = nearIdentity(p, random);
        Matrix[] covariances = Stream.generate(() -> random.doubles(p, 0.1, 3).toArray())
                .limit(6)
                .map(variances -> mixing.scaledColumns(variances).timesTransposed(mixing))
                .toArray(Matrix[]::new);
        JointDiagonaliser found = JointDiagonaliser.of(covariances, 1e-10, 200, WORKERS);
        assertThat(found.converged()).isTrue();
        assertThat(Amari.distance(found.transform().toArrays(), mixing.toArrays()))
                .isLessThan(1e-7);
    }

    @Test
    void aCovarianceWithANaNDoesNotConverge() {
        Matrix[] covariances = {Matrix.identity(2), new Matrix(2, 2, new double[] {1, Double.NaN, Double.NaN, 1})};
        assertThat(JointDiagonaliser.of(covariances, 1e-6, 100, WORKERS).converged())
                .isFalse();
    }
}
