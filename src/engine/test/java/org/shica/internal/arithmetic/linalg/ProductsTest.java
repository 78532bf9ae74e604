package org.shica.internal.arithmetic.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductsTest {
    @ParameterizedTest
    @CsvSource({"3, 5, 7", "21, 20, 23", "5003, 20, 7", "7, 5003, 20", "20, 7, 5003", "389, 401, 391", "1, 70001, 1"})
    void everyFormFollowsTheDefinitionAcrossTiles(int rows, int depth, int columns) {
        Random random = new Random(rows);
        // Small whole numbers, whose sums are exact in any order.
        Matrix a = Matrix.of(rows, depth, (r, c) -> random.nextInt(19) - 9);
        Matrix b = Matrix.of(columns, depth, (r, c) -> random.nextInt(19) - 9);
        Matrix expected =
                Matrix.of(rows, columns, (r, c) -> Vectors.dot(a.data(), r * depth, b.data(), c * depth, depth));
        for (Matrix product : new Matrix[] {
            a.times(b.transposed()), a.timesTransposed(b), a.transposed().transposedTimes(b.transposed())
        }) {
            assertThat(Vectors.maxAbs(product.plus(-1, expected).data())).isZero();
        }
    }
}
