package org.shica.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.shica.Resources;
import org.shica.Studies;
import org.shica.Timeline.Span;
import org.shica.internal.arithmetic.blas.NativeArray;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.runtime.Arena;
import org.shica.internal.arithmetic.runtime.Memory;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.rows.BlockSum;
import org.shica.internal.data.rows.LocalRows;
import org.shica.internal.data.rows.StackedRows;

/** The store, and the sums over it, against plain matrices. */
class StorePropertyTest {
    private final Workers workers = new Workers(Resources.defaults().threads(3));

    @Property(seed = "1", tries = 60)
    void anySelectionOfAStoreIsThatPartOfTheMatrix(
            @ForAll @IntRange(min = 1, max = 9) int rows,
            @ForAll @IntRange(min = 1, max = 5_000) int samples,
            @ForAll @IntRange(min = 1, max = 400) int tile,
            @ForAll boolean single,
            @ForAll long seed) {
        Random random = new Random(seed);
        Matrix whole = Matrix.of(rows, samples, (r, t) -> (float) random.nextGaussian());
        int length = 1 + random.nextInt(samples);
        long[] starts =
                random.longs(1 + random.nextInt(4), 0, samples - length + 1).toArray();
        Matrix part =
                Matrix.of(rows, starts.length * length, (r, t) -> whole.get(r, (int) starts[t / length] + t % length));
        Matrix factor = Matrix.of(rows, 2, (r, c) -> random.nextGaussian());
        double tolerance = (single ? 1e-5 : 1e-13) * part.columns() * rows;
        try (Store store = new Store(rows, samples, tile, rows, single, workers.memory())) {
            store.write(0, rows, 0, samples, whole.data(), 0, samples);
            StackedRows selected = new LocalRows(store, rows, samples, "").select(Stretches.blocks(starts, length));
            Matrix gram = part.timesTransposed(part);
            assertThat(
                            selected
                                    .times(List.of(new StackedRows.Filter(0, Matrix.identity(rows))), single, workers)[
                                    0]
                                    .data())
                    .isEqualTo(part.data());
            assertThat(Studies.gap(selected.gram(workers), gram)).isLessThan(1e-13 * part.columns());
            assertThat(Studies.gap(
                            selected.sum(BlockSum.gramTimes(rows, 2), factor, single, workers), gram.times(factor)))
                    .isLessThan(tolerance);
        }
    }

    @Property(seed = "2", tries = 30)
    void foldsCoverEverySampleOnce(
            @ForAll @IntRange(min = 1, max = 999) int samples, @ForAll @IntRange(min = 1, max = 7) int count) {
        Folds folds = new Folds(samples, count);
        assertThat(Stretches.of(IntStream.range(0, count).mapToObj(folds::span).toList())
                        .spans())
                .containsExactly(new Span(0, samples));
        for (int fold = 0; fold < count; fold++) {
            assertThat(folds.without(fold).samples() + folds.span(fold).samples())
                    .isEqualTo(samples);
        }
    }

    @Test
    void whatTheBudgetDoesNotHoldLiesInAFileAcrossSlabs() {
        Memory memory = new Memory(Resources.defaults().maxMemory(16 << 20));
        double[] values = new Random(1).doubles(3 * 9_000).toArray();
        long first = (1 << 24) / 3 - 4_000;
        long before = NativeArray.liveBytes();
        try (Store store = new Store(3, 6_000_000, 160, 3, false, memory)) {
            store.write(0, 3, first, 9_000, values, 0, 9_000);
            double[] found = new double[values.length];
            store.read(first, 9_000, found, 9_000);
            assertThat(found).isEqualTo(values);
            assertThat(store.spilled()).isTrue();
            assertThat(NativeArray.liveBytes()).isLessThanOrEqualTo(before);
        }
        try (Arena first10 = new Arena(false, memory);
                Arena next10 = new Arena(false, memory)) {
            first10.block(10, 1 << 17);
            next10.block(10, 1 << 17);
            assertThat(List.of(first10.spilled(), next10.spilled())).containsExactly(false, true);
        }
        assertThat(memory.admits(16 << 20)).isTrue();
    }
}
