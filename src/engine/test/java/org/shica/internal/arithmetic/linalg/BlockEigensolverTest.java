package org.shica.internal.arithmetic.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.shica.Resources;
import org.shica.Studies;
import org.shica.internal.arithmetic.linalg.BlockEigensolver.Operator;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;

class BlockEigensolverTest {
    @Property(seed = "1", tries = 40)
    void itAgreesWithLapack(
            @ForAll @IntRange(min = 3, max = 120) int order,
            @ForAll @IntRange(min = 1, max = 3) int count,
            @ForAll long seed) {
        Random random = new Random(seed);
        Matrix root = Matrix.of(order, order, (r, c) -> random.nextGaussian() / Math.sqrt(1 + c));
        Matrix matrix = root.timesTransposed(root);
        Eigen exact = Eigen.leading(matrix, count);

        Eigen found = BlockEigensolver.leading(
                        rows -> rows.times(matrix), order, count, new Workers(Resources.defaults()))
                .orElseThrow();

        assertThat(found.values()).containsExactly(exact.values(), within(1e-10 * exact.values()[0]));
        assertThat(Studies.gap(found.map(value -> 1), exact.map(value -> 1))).isLessThan(1e-7);
    }

    /** As in an evoked study, a few pairs are exact long before the rest, and their residuals are rounding errors. */
    @Property(seed = "1", tries = 10)
    void singlePrecisionStaysStableLongAfterTheLeadingPairsAreExact(@ForAll long seed) {
        Random random = new Random(seed);
        int order = 200;
        Matrix axes = Eigen.orthonormalRows(Matrix.of(order, order, (r, c) -> random.nextGaussian()));
        double[] values = new double[order];
        double[] weights = random.doubles(order, 0, 4).map(Math::exp).toArray();
        Arrays.setAll(values, k -> k < 4 ? 1.0 / (1 + k) : 0.002 * Math.pow(0.9, k));
        Matrix scaled = axes.scaledColumns(Vectors.map(weights, weight -> 1 / Math.sqrt(weight)));
        Matrix between = scaled.transposedTimes(scaled.scaledRows(values));

        try (Arena arena = new Arena(true, Memory.UNLIMITED)) {
            BlockEigensolver solver = new BlockEigensolver(
                    Operator.of(rows -> rows.times(between)),
                    Operator.of(rows -> rows.scaledColumns(weights)),
                    arena.copyOf(Matrix.of(12, order, (r, c) -> random.nextGaussian())),
                    6,
                    arena);
            solver.solve(40, unused -> false);

            assertThat(solver.values()).containsExactly(Arrays.copyOf(values, 12), within(1e-5));
        }
    }
}
