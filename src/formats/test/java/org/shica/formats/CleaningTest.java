package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.formats.Reading.block;
import static org.shica.formats.Reading.noise;
import static org.shica.formats.Reading.values;

import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Confounds;
import org.shica.Timeline.Span;
import org.shica.ViewInfo;
import org.shica.ViewReader;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.formats.npy.NpyArray;
import org.shica.formats.npy.Npz;
import org.shica.internal.data.clean.Cleaning;

/** The engine's cleaning. It is tested here because the reference values are in a file. */
class CleaningTest {
    /** For signals whose noise has a standard deviation of 1. */
    private static final double TOLERANCE = 1e-9;

    private static final Map<String, NpyArray> REFERENCE = Npz.read(Path.of("test/resources/cleaning/reference.npz"));
    private static final List<String> MOTION = List.of("motion");
    private static final int[] CENSORED = {0, 1, 2, 40, 41, 97};

    private static double[][] reference(String name) {
        return REFERENCE.get(name).matrix();
    }

    private static Views view(double[][] values, double rate, Map<String, double[]> confounds, Long... runs) {
        double[] flat = Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
        Views views = Views.wrap(values[0].length, DoubleBuffer.wrap(flat));
        ViewInfo info = views.source(0).info();
        info = runs.length == 0 ? info : info.withRuns(List.of(runs));
        info = confounds.isEmpty() ? info : info.withConfounds(Confounds.of(confounds));
        return views.describedBy(List.of(info.withTimeline(info.timeline().withSamplingRate(rate))));
    }

    private static Map<String, double[]> motion(double[][] six) {
        Map<String, double[]> columns = new HashMap<>();
        List.of("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z")
                .forEach(name -> columns.put(name, six[columns.size()]));
        return columns;
    }

    private static double[][] cleaned(Cleaning steps, Views views) {
        return values(steps.apply(views.source(0)));
    }

    private static Cleaning band(double highPass, double lowPass) {
        return new Cleaning(-1, highPass, lowPass, List.of(), 0, false);
    }

    /** A NaN must stand where the other has one. */
    private static double distance(double[][] a, double[][] b) {
        assertThat(a).hasDimensions(b.length, b[0].length);
        double largest = 0;
        for (int c = 0; c < a.length; c++) {
            for (int t = 0; t < a[c].length; t++) {
                largest = Math.max(largest, Double.compare(a[c][t], b[c][t]) == 0 ? 0 : Math.abs(a[c][t] - b[c][t]));
            }
        }
        return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
    }

    private static double[][] present(double[][] values) {
        return Arrays.stream(values)
                .map(row -> Arrays.stream(row).filter(Double::isFinite).toArray())
                .toArray(double[][]::new);
    }

    @Test
    void driftAndConfoundsGoAsInNilearn() {
        Views bold = view(reference("bold"), 0.5, motion(reference("motion")));
        assertThat(distance(cleaned(new Cleaning(1, 0, 0, MOTION, 0, false), bold), reference("detrended")))
                .isLessThan(TOLERANCE);
        Cleaning cosines = new Cleaning(-1, 1.0 / 128, 0, List.of("trans_?", "rot*"), 0, false);
        assertThat(distance(cleaned(cosines, bold), reference("cosines"))).isLessThan(TOLERANCE);
    }

    @Test
    void censoredFramesKeepTheirPlacesAndTakeNoPart() {
        Map<String, double[]> table = motion(reference("motion"));
        double[] displacement = new double[150];
        double[] nonSteady = new double[150];
        double[][] bold = reference("bold");
        double[][] withNaN = reference("bold");
        for (int t : CENSORED) {
            (t < 3 ? nonSteady : displacement)[t] = 1;
            bold[0][t] = 1e9;
            withNaN[0][t] = withNaN[1][t] = Double.NaN;
        }
        displacement[0] = Double.NaN;
        table.put("framewise_displacement", displacement);
        table.put("non_steady_state_outlier00", nonSteady);
        Views views = view(bold, 0.5, table);
        Cleaning steps = new Cleaning(-1, 0, 0, List.of(), 0.5, false)
                .withFmriDefaults(List.of(views.source(0).info()));

        assertThat(steps.apply(views.source(0)).info().timeline().missingSamples())
                .isEqualTo(CENSORED.length);
        double[][] result = cleaned(steps, views);
        assertThat(distance(present(result), reference("censored"))).isLessThan(TOLERANCE);
        Cleaning uncensored = new Cleaning(-1, 1.0 / 128, 0, MOTION, 0, false);
        assertThat(distance(cleaned(uncensored, view(withNaN, 0.5, table)), result))
                .isLessThan(TOLERANCE);
    }

    @ParameterizedTest
    @CsvSource({"high, 1, 0", "low, 0, 30", "band, 1, 30"})
    void filtersAreThoseOfMne(String name, double highPass, double lowPass) {
        assertThat(distance(cleaned(band(highPass, lowPass), view(reference("eeg"), 100, Map.of())), reference(name)))
                .isLessThan(TOLERANCE);
    }

    @Test
    void aDriftLeavesNoRingingAtGapsEndsOrJumps() {
        double[][] ramp = {
            IntStream.range(0, 3000)
                    .mapToDouble(t -> 1e4 + 0.5 * t + (t > 1500 ? 900 : 0))
                    .toArray()
        };
        Arrays.fill(ramp[0], 1400, 1600, Double.NaN);
        Arrays.fill(ramp[0], 1640, 1700, Double.NaN);
        Arrays.fill(ramp[0], 690, 696, Double.NaN);
        double[][] nothing = {Arrays.stream(ramp[0]).map(value -> 0 * value).toArray()};
        assertThat(distance(cleaned(band(1, 0), view(ramp, 100, Map.of())), nothing))
                .isLessThan(TOLERANCE);
    }

    @Test
    void aPolynomialGoesRunByRunAndAFlatChannelStaysFlat() {
        double[][] values = new double[2][900];
        Arrays.setAll(values[0], t -> t < 400 ? Math.pow(t / 100.0, 5) : 70 - Math.pow(t / 300.0, 4));
        Arrays.fill(values[1], 1234.567);
        double[][] result =
                cleaned(new Cleaning(5, 0, 0, List.of(), 0, false), view(values, 100, Map.of(), 400L, 500L));
        assertThat(distance(result, new double[2][900])).isLessThan(TOLERANCE);
        assertThat(result[1]).containsOnly(0);
        assertThat(cleaned(band(1, 20), view(values, 100, Map.of()))[1]).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource({"5, 4000, 100, 2, 20", "700, 120, 0.5, 0.01, 0.1"})
    void theBlocksThatAreAskedForChangeNothing(int channels, int samples, double rate, double high, double low) {
        double[][] values = noise(1, channels, samples);
        Arrays.fill(values[2], 30, 33, Double.NaN);
        Arrays.fill(values[3], Double.NaN);
        Views views = view(values, rate, motion(noise(2, 6, samples)), samples - 50L, 50L);
        ViewSource cleaned = new Cleaning(2, high, low, MOTION, 0, false).apply(views.source(0));
        double[][] whole = values(cleaned);
        double[][] pieced = new double[channels][samples];
        try (ViewReader reader = cleaned.open()) {
            IntStream.range(0, samples / 40).parallel().forEach(k -> {
                for (int top : new int[] {0, 2}) {
                    double[][] rows = block(reader, top, top == 0 ? 2 : channels - 2, 40L * k, 40);
                    IntStream.range(0, rows.length)
                            .forEach(r -> System.arraycopy(rows[r], 0, pieced[top + r], 40 * k, 40));
                }
            });
        }
        assertThat(distance(pieced, whole)).isLessThan(TOLERANCE);
        assertThat(present(whole)[2]).hasSize(samples - 3);
    }

    @Test
    void nothingCrossesTheBorderOfAFold() {
        double[][] values = noise(1, 3, 300);
        Map<String, double[]> table = motion(noise(2, 6, 300));
        Cleaning steps = new Cleaning(1, 0.01, 0.1, MOTION, 0, false);
        double[][] training = cleaned(steps, view(values, 0.5, table).excluding(100, 200));
        double[][] after = cleaned(steps, view(values, 0.5, table).slice(200, 300));
        Arrays.fill(values[1], 100, 200, 1e6);
        Arrays.fill(table.get("rot_x"), 100, 200, 1e6);
        assertThat(cleaned(steps, view(values, 0.5, table).excluding(100, 200))).isDeepEqualTo(training);
        assertThat(Arrays.copyOfRange(training[1], 100, 200)).isEqualTo(after[1]);
    }

    @Test
    void brightFirstFramesAreFoundWithoutATable() {
        double[][] values = noise(1, 40, 200);
        for (double[] voxel : values) {
            voxel[100] += 400;
            voxel[101] += 150;
            voxel[130] += 400;
        }
        ViewSource view = view(values, 0.5, Map.of(), 100L, 100L).source(0);
        Cleaning steps = Cleaning.NONE.withFmriDefaults(List.of(view.info()));
        assertThat(steps.confounds()).isEmpty();
        assertThat(steps.apply(view).info().timeline().missing()).containsExactly(new Span(100, 102));
    }

    @Test
    void whatCannotBeDoneIsRefusedWithItsRemedy() {
        double[][] values = noise(1, 2, 30);
        Map<String, double[]> table = motion(noise(2, 6, 30));
        Views bold = view(values, 0.5, table);
        assertThatThrownBy(() -> cleaned(band(0.01, 0), view(values, Double.NaN, Map.of())))
                .hasMessageContainingAll("view 0", "'tr'");
        assertThatThrownBy(() -> cleaned(band(128, 0), bold)).hasMessageContainingAll("0.25 Hz", "not in seconds");
        assertThatThrownBy(() -> band(10, 1)).hasMessageContaining("'high-pass' below option 'low-pass'");
        assertThatThrownBy(() -> cleaned(new Cleaning(-1, 0, 0, List.of("csf"), 0, false), bold))
                .hasMessageContainingAll("lacks csf", "trans_x");
        assertThatThrownBy(() -> new Cleaning(-1, 0, 0, List.of("csf*"), 0, false)
                        .requireConfounds(List.of(bold.source(0).info())))
                .hasMessageContaining("lacks csf*");
        assertThatThrownBy(() -> cleaned(new Cleaning(-1, 0, 0, List.of(), 0.5, false), bold))
                .hasMessageContainingAll("framewise_displacement", "'censor'");
        assertThatThrownBy(() -> cleaned(new Cleaning(25, 0, 0, MOTION, 0, false), bold))
                .hasMessageContainingAll("leaves nothing", "32 regressors");
        table.put("framewise_displacement", new double[30]);
        Arrays.fill(table.get("framewise_displacement"), Double.NaN);
        assertThatThrownBy(() -> cleaned(new Cleaning(-1, 0, 0, List.of(), 0.5, false), view(values, 0.5, table)))
                .hasMessageContaining("has no values");
        table.get("rot_y")[7] = Double.NaN;
        assertThatThrownBy(() -> cleaned(new Cleaning(-1, 0, 0, MOTION, 0, false), view(values, 0.5, table)))
                .hasMessageContainingAll("rot_y", "sample 7");
    }
}
