package org.shica.internal.arithmetic.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.shica.Resources;
import org.shica.Studies;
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
}
