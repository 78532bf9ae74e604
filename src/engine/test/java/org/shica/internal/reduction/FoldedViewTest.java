package org.shica.internal.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.BufferView;
import org.shica.simulation.Simulation;

class FoldedViewTest {
    private static final int CHANNELS = 32;
    private static final int SAMPLES = 4000;
    private static final int FOLDS = 4;

    private final double[][][] arrays =
            Simulation.gaussian(3, 2, SAMPLES, 1).sensors(CHANNELS, 1).arrays();
    private final LongAdder read = new LongAdder();
    private final Shica shica = Shica.j().components(2);

    /** Each view drifts, so that pieces differ in their means, and has runs that end inside a fold and at its edge. */
    private List<ViewSource> sources() {
        return Arrays.stream(arrays)
                .<ViewSource>map(array -> {
                    Matrix values =
                            Matrix.of(CHANNELS, SAMPLES, (c, t) -> c == 5 ? 0.1 : array[c][t] + 100 + 1e-4 * c * t);
                    BufferView plain = BufferView.of("view", DoubleBuffer.wrap(values.data()), SAMPLES);
                    return new BufferView(
                            plain.info().withRuns(List.of(700L, 1300L, 2000L)), (index, into, offset, length) -> {
                                read.add(length);
                                plain.values().copy(index, into, offset, length);
                            });
                })
                .toList();
    }

    @Test
    void everyPartGivesTheModelThatItsSamplesDo() {
        Views plain = Views.of(sources());
        Views folded = Views.of(FoldedView.all(plain.sources(), FOLDS));
        for (long[] range : new long[][] {{0, 1000}, {1000, 2000}, {2000, 3000}, {3000, 4000}, {10, 1500}}) {
            assertSameModel(folded.excluding(range[0], range[1]), plain.excluding(range[0], range[1]));
            assertSameModel(folded.slice(range[0], range[1]), plain.slice(range[0], range[1]));
        }
        assertSameModel(folded, plain);
    }

    @Test
    void allFoldsTogetherReadTheViewOnce() {
        Views folded = Views.of(FoldedView.all(sources(), FOLDS));
        for (long from = 0; from < SAMPLES; from += 1000) {
            assertThat(FoldedView.sumsOf(
                            folded.excluding(from, from + 1000).source(0), new Workers(Resources.defaults())))
                    .isPresent();
        }
        assertThat(read.doubleValue() / (CHANNELS * SAMPLES)).isBetween(1.0, 1.05);
    }

    @Test
    void aBadValueTroublesOnlyThePartsThatHoldIt() {
        arrays[1][3][2500] = Double.NaN;
        Views folded = Views.of(FoldedView.all(sources(), FOLDS));
        assertThatThrownBy(() -> shica.fit(folded.excluding(0, 1000))).hasMessageContaining("NaN at sample 1500");
        assertSameModel(folded.excluding(2000, 3000), Views.of(sources()).excluding(2000, 3000));
    }

    private void assertSameModel(Views actual, Views expected) {
        Matrix gap = Matrix.of(shica.fit(actual).transform(expected))
                .plus(-1, Matrix.of(shica.fit(expected).transform(expected)));
        assertThat(Vectors.maxAbs(gap.data())).isLessThan(1e-6);
    }
}
