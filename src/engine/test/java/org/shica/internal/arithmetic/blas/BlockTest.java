package org.shica.internal.arithmetic.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockTest {
    private static final int ORDER = 70;

    /** Small whole numbers, whose products are exact in either precision. */
    private static final double[] VALUES =
            new Random(1).ints(ORDER * ORDER, -9, 10).asDoubleStream().toArray();

    private static NativeArray filled(boolean single) {
        NativeArray matrix = single ? new FloatMatrix(ORDER, ORDER) : new NativeMatrix(ORDER, ORDER);
        matrix.all().write(VALUES, 0);
        return matrix;
    }

    private static double[] read(Block block) {
        double[] values = new double[block.rows() * block.columns()];
        block.read(values, 0);
        return values;
    }

    @ParameterizedTest
    @CsvSource({"true, 3, 20", "true, 20, 3", "false, 1, 30", "false, 18, 18"})
    void elementwiseWorkFollowsTheDefinitionAndTouchesNothingElse(boolean single, int rows, int columns) {
        try (NativeArray a = filled(single);
                NativeArray c = filled(single)) {
            Elementwise.scale(3, c.block(1, 2, rows, columns));
            Elementwise.add(-2, a.block(4, 5, columns, rows).transposed(), c.block(1, 2, rows, columns));
            Elementwise.copy(
                    a.packed(7, rows, columns), c.block(35, 0, columns, rows).transposed());
            Elementwise.add(1, a.block(0, 0, 1, 9), c.block(40, 40, 9, 9).diagonal());
            Elementwise.mirror(c.block(60, 55, 8, 8));
            double[] expected = VALUES.clone();
            for (int r = 0; r < rows; r++) {
                for (int s = 0; s < columns; s++) {
                    int at = (1 + r) * ORDER + 2 + s;
                    expected[at] = 3 * VALUES[at] - 2 * VALUES[(4 + s) * ORDER + 5 + r];
                    expected[(35 + s) * ORDER + r] = VALUES[7 + r * columns + s];
                }
            }
            for (int r = 0; r < 9; r++) {
                expected[(40 + r) * ORDER + 40 + r] += VALUES[r];
                for (int s = r; s < 8; s++) {
                    expected[(60 + r) * ORDER + 55 + s] = VALUES[(60 + s) * ORDER + 55 + r];
                }
            }
            assertThat(read(c.all())).containsExactly(expected, within(0.0));
            assertThatThrownBy(() -> Elementwise.add(1, a.block(0, 0, 2, 3), c.block(0, 0, 3, 2)))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void productsOfInnerBlocksFollowTheDefinitionAndTouchNothingElse(boolean single) {
        try (NativeArray a = filled(single);
                NativeArray c = filled(single)) {
            Block left = a.block(3, 5, 11, 7);
            Blas.gemm(2, left, a.all().transposed().rows(20, 7).columns(30, 13), -1, c.block(1, 2, 11, 13));
            Blas.syrk(1, left.transposed(), 0, c.block(40, 50, 7, 7));
            double[] expected = VALUES.clone();
            for (int r = 0; r < 11; r++) {
                for (int s = 0; s < 13; s++) {
                    double sum = 0;
                    for (int k = 0; k < 7; k++) {
                        sum += VALUES[(3 + r) * ORDER + 5 + k] * VALUES[(30 + s) * ORDER + 20 + k];
                    }
                    expected[(1 + r) * ORDER + 2 + s] = 2 * sum - VALUES[(1 + r) * ORDER + 2 + s];
                }
            }
            for (int r = 0; r < 7; r++) {
                for (int s = 0; s <= r; s++) {
                    double sum = 0;
                    for (int k = 0; k < 11; k++) {
                        sum += VALUES[(3 + k) * ORDER + 5 + r] * VALUES[(3 + k) * ORDER + 5 + s];
                    }
                    expected[(40 + r) * ORDER + 50 + s] = sum;
                }
            }
            assertThat(read(c.all())).containsExactly(expected, within(0.0));
            assertThat(read(a.block(1, 1, 2, 1))).containsExactly(VALUES[ORDER + 1], VALUES[2 * ORDER + 1]);
        }
    }

    @Test
    void misuseIsAnExceptionAndNoCrash() {
        NativeArray closed = filled(true);
        closed.close();
        try (NativeArray single = filled(true);
                NativeArray twice = filled(false)) {
            assertThatThrownBy(() -> single.block(1, 0, ORDER, 1)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> single.packed(1, ORDER, ORDER)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> Blas.multiply(single.all(), single.all(), twice.all()))
                    .hasMessageContaining("precision");
            assertThatThrownBy(() -> Blas.multiply(single.all(), single.all().rows(0, 3), single.all()))
                    .hasMessageContaining("3 × 70");
            assertThatThrownBy(() -> Blas.multiply(closed.all(), closed.all(), single.all()))
                    .hasMessageContaining("closed");
        }
    }
}
