package org.shica.study.report.internal.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shica.formats.space.Space;
import org.shica.study.report.internal.page.Words;

class MapLayoutTest {
    private static final List<String> CAP = List.of("Cz", "T7", "T8", "Fpz", "Oz", "C3", "C4", "Fz", "Pz");

    @Test
    void slicesLookTheSameHoweverTheVolumeIsStored() {
        double[][] plain = {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}, {0, 0, 0, 1}};
        double[][] turnedAndFlipped = {{0, 0, -2, 2}, {2, 0, 0, 0}, {0, -2, 0, 6}, {0, 0, 0, 1}};
        SpatialMaps one = ramp(new int[] {2, 3, 4}, plain);
        SpatialMaps other = ramp(new int[] {3, 4, 2}, turnedAndFlipped);
        MapLayout layout = MapLayout.suiting(one);
        double[] pixels = layout.pick(0);

        assertThat(pixels).as("the axial slice: front on top, left on the left").endsWith(641, 643, 621, 623, 601, 603);
        assertThat(layout.details(0).toString()).contains("x = 2", "y = 4", "z = 6");
        assertThat(MapLayout.suiting(other).pick(0)).containsExactly(pixels);
    }

    @Test
    void flattensAHeadAroundItsOwnCentreInAnyUnit() {
        List<double[]> metres = new ArrayList<>();
        for (String name : CAP) {
            double[] place = TenTen.position(name).orElseThrow();
            metres.add(new double[] {0.09 * place[0], 0.09 * place[1] + 0.01, 0.09 * place[2] + 0.04});
        }
        double[][] flat = HeadProjection.flatten(metres);
        assertThat(flat[0]).containsExactly(new double[] {0, -0.93, 0.93, 0, 0, -0.465, 0.465, 0, 0}, within(1e-3));
        assertThat(flat[1]).containsExactly(new double[] {0, 0, 0, 0.93, -0.93, 0, 0, 0.465, -0.465}, within(1e-3));
    }

    @Test
    void drawsAScalpOnlyWhereSensorsHavePlaces() {
        double[][] cap =
                CAP.stream().map(name -> TenTen.position(name).orElseThrow()).toArray(double[][]::new);
        double[][] pairs = IntStream.range(0, 18).mapToObj(k -> cap[k / 2]).toArray(double[][]::new);
        assertThat(kindFor(CAP, new double[0][], "")).isEqualTo("scalp");
        assertThat(kindFor(Words.indices(9), cap, "mag")).isEqualTo("scalp");
        assertThat(kindFor(Words.indices(9), new double[0][], "eeg")).isEqualTo("bars");
        assertThat(kindFor(Words.indices(18), pairs, "grad")).isEqualTo("scalp");
        assertThat(kindFor(Words.indices(18), pairs, "eeg")).isEqualTo("bars");
        assertThat(kindFor(Words.indices(9), cap, "seeg")).isEqualTo("bars");
    }

    @Test
    void barsKeepTheStrongestOfManyChannels() {
        double[][] weights = new double[200_000][1];
        weights[123_456][0] = -3;
        weights[123_457][0] = 2;
        SpatialMaps maps =
                new SpatialMaps(new Space.Surface(weights.length, ""), List.of(), weights, new double[weights.length]);
        double[] bars = MapLayout.suiting(maps).pick(0);
        assertThat(bars).hasSize(400);
        assertThat(bars[123_456 / 500]).isEqualTo(-3);
        assertThat(MapLayout.suiting(maps).details(0).toString())
                .startsWith("{strongest=[[123456, -3.0], [123457, 2.0]");
    }

    @Test
    void numberedParcelsStandInTheOrderOfTheirNumbers() {
        Space space = new Space.Channels(3, List.of("1", "10", "2"), new double[0][]);
        BarLayout bars =
                new BarLayout(new SpatialMaps(space, List.of(), new double[][] {{5}, {7}, {6}}, new double[3]));
        assertThat(bars.toData()).containsEntry("names", List.of("1", "2", "10"));
        assertThat(bars.pick(0)).containsExactly(5, 6, 7);
    }

    @Test
    void eachSensorTypeHasItsOwnMapsAndUnit() {
        double[][] weights = {{2e-13}, {1e-13}, {7}, {-4e-5}};
        Space space = new Space.Channels(4, List.of(), new double[0][]);
        List<String> types = List.of("mag", "mag", "misc", "eeg");
        List<SpatialMaps> parts = SensorTypes.split(new SpatialMaps(space, types, weights, new double[4], "T, V"));
        assertThat(parts).extracting(SpatialMaps::unit).containsExactly("µV", "fT", "a.u.");
        assertThat(parts).extracting(part -> part.name(0)).containsExactly("3", "0", "2");
        assertThat(MapLayout.suiting(parts.get(1)).pick(0)).containsExactly(new double[] {200, 100}, within(1e-9));
    }

    @Test
    void aPairOfGradiometersHasItsRmsOrItsLargerStatistic() {
        double[][] places = new double[18][];
        double[][] weights = new double[18][];
        Arrays.setAll(places, k -> TenTen.position(CAP.get(k / 2)).orElseThrow());
        Arrays.setAll(weights, k -> new double[] {k % 2 == 0 ? 1 : -7});
        Space space = new Space.Channels(18, Words.indices(18), places);
        List<String> types = Collections.nCopies(18, "grad");
        assertThat(MapLayout.suiting(new SpatialMaps(space, types, weights, new double[18], "fT/cm"))
                        .pick(0))
                .hasSize(9)
                .containsOnly(5);
        assertThat(MapLayout.suiting(new SpatialMaps(space, types, weights, new double[18]))
                        .pick(0))
                .containsOnly(7);
    }

    private static Object kindFor(List<String> names, double[][] positions, String type) {
        double[][] weights = new double[names.size()][];
        Arrays.fill(weights, new double[] {1});
        Space space = new Space.Channels(names.size(), names, positions);
        SpatialMaps maps =
                new SpatialMaps(space, Collections.nCopies(names.size(), type), weights, new double[weights.length]);
        return MapLayout.suiting(maps).toData().get("kind");
    }

    /** Returns the map 1 + x + 10 y + 100 z, in millimetres. */
    private static SpatialMaps ramp(int[] shape, double[][] affine) {
        double[][] weights = new double[24][1];
        for (int index = 0; index < 24; index++) {
            int[] voxel = {index % shape[0], index / shape[0] % shape[1], index / shape[0] / shape[1], 1};
            weights[index][0] = 1;
            for (int k = 0; k < 4; k++) {
                weights[index][0] += (affine[0][k] + 10 * affine[1][k] + 100 * affine[2][k]) * voxel[k];
            }
        }
        return new SpatialMaps(
                new Space.Voxels(shape, affine, 4, IntStream.range(0, 24).toArray()),
                List.of(),
                weights,
                new double[weights.length]);
    }
}
