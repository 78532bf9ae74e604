package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.simulation.Simulation;

class RegionFitsTest {
    private static final int SAMPLES = 1500;
    private static final List<Region> REGIONS = List.of(
            new Region("shared", new int[] {0, 1, 2, 3}),
            new Region("too small", new int[] {4}),
            new Region("overlapping, in another order", new int[] {5, 2, 3, 7}),
            new Region("noise", new int[] {6, 7, 8, 9}));

    /** Six channels with two sources, and four of noise. */
    private final double[][][] arrays = Arrays.stream(
                    Simulation.mixed(4, 2, SAMPLES, 1).sensors(6, 0.1).arrays())
            .map(RegionFitsTest::withNoise)
            .toArray(double[][][]::new);

    private final AtomicLong valuesRead = new AtomicLong();

    private static double[][] withNoise(double[][] view) {
        Random random = new Random(Double.doubleToLongBits(view[0][0]));
        double[][] wider = Arrays.copyOf(view, 10);
        Arrays.setAll(
                wider, c -> c < view.length ? view[c] : random.doubles(SAMPLES).toArray());
        return wider;
    }

    /** A view like a file, whose channels repeat those of an array. */
    private ViewSource counted(double[][] view, int width) {
        return new ViewSource() {
            @Override
            public ViewInfo info() {
                return ViewInfo.of("file", width, SAMPLES);
            }

            @Override
            public ViewReader open() {
                return (first, channels, start, samples, into, offset, stride) -> {
                    valuesRead.addAndGet((long) channels * samples);
                    for (int c = 0; c < channels; c++) {
                        System.arraycopy(
                                view[(first + c) % view.length], (int) start, into, offset + c * stride, samples);
                    }
                };
            }
        };
    }

    private Views files(int width) {
        return Views.of(Arrays.stream(arrays).map(view -> counted(view, width)).toList());
    }

    private SharedModel alone(Shica shica, Region region) {
        return Studies.fit(
                shica,
                Arrays.stream(arrays)
                        .map(view -> Arrays.stream(region.channels())
                                .mapToObj(c -> view[c % 10])
                                .toArray(double[][]::new))
                        .toArray(double[][][]::new));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachRegionGetsTheFitThatItWouldGetAlone(boolean inMemory) {
        Shica shica = Shica.j().components(2).checkComponents(true).threads(3);
        try (Views views = inMemory ? Views.copyOf(arrays) : files(10)) {
            List<RegionFit> fits = shica.fitEach(views, REGIONS, fit -> fit);
            for (int r : new int[] {0, 2, 3}) {
                assertThat(fits.get(r).model().orElseThrow().unmixing(1))
                        .isDeepEqualTo(alone(shica, REGIONS.get(r)).unmixing(1));
            }
            assertThat(fits.get(1).failure()).containsInstanceOf(InvalidInputException.class);
            assertThat(fits.get(1).agreement()).isNaN();
            assertThat(fits.get(0).agreement()).isGreaterThan(0.5);
            assertThat(fits.get(3).agreement()).isLessThan(0.1);
            assertThat(valuesRead).hasValue(inMemory ? 0 : 4 * 10 * SAMPLES);
        }
    }

    @Test
    void aStudyBeyondTheMemoryLimitGoesThroughAScratchFile(@TempDir Path scratch) {
        List<Region> regions = IntStream.range(0, 60)
                .mapToObj(r ->
                        new Region("r" + r, IntStream.range(10 * r, 10 * r + 10).toArray()))
                .toList();
        Shica shica = Shica.j()
                .components(2)
                .resources(Resources.defaults().maxMemory(16 << 20).scratch(scratch));
        double[][] expected = alone(shica, regions.get(0)).unmixing(3);
        assertThat(shica.fitEach(
                        files(600), regions, fit -> fit.model().orElseThrow().unmixing(3)))
                .allSatisfy(
                        unmixing -> assertThat(Studies.gap(unmixing, expected)).isLessThan(1e-9));
        assertThat(valuesRead).hasValue(4 * 600 * SAMPLES);
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void cancellationAndWrongChannelsEndTheBatch() {
        AtomicInteger done = new AtomicInteger();
        Shica stopping = Shica.j().resources(Resources.defaults().threads(1).cancelWhen(() -> done.get() > 0));
        assertThatThrownBy(() -> stopping.fitEach(files(10), REGIONS, fit -> done.incrementAndGet()))
                .isInstanceOf(CancelledException.class);
        assertThat(done).hasValue(1);
        assertThatThrownBy(() -> Shica.j().fitEach(files(9), REGIONS, RegionFit::agreement))
                .hasMessageContainingAll("noise", "channel 9", "only 9");
    }
}
