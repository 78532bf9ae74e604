package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.formats.ViewDescription;
import org.shica.formats.space.Space;
import org.shica.simulation.Simulation;
import org.shica.study.output.FitOutputs;
import org.shica.study.report.internal.maps.MapGallery;
import org.shica.study.report.internal.maps.SpatialMaps;
import org.shica.study.report.internal.page.Page;

class MapsInBrowserTest extends InBrowser {
    private static final List<String> CAP = List.of("Cz", "T7", "T8", "Fpz", "Oz", "C3", "C4", "Fz", "Pz", "X", "nd");
    private static final String MAP = Reader.chart("Map");
    private static final int SIDE = 6;

    /** Around a saved figure. */
    private static final int MARGIN = 6;

    /** The colour of the highest value. */
    private static final int DARK_RED = 0xff9e1428;

    @Test
    void aTMapHasTrueValuesAndNamesItsPeak() throws Exception {
        double[] t = new Random(1)
                .doubles(SIDE * SIDE, -5, 1)
                .map(power -> -Math.pow(10, power))
                .toArray();
        System.arraycopy(new double[] {7.04, 7.003, 7.001, -6.96, 0.99996, 41.37}, 0, t, 0, SIDE);
        open(plane(t), 7.002);
        for (int k = 0; k < t.length; k++) {
            String told = reader.hover(
                    MAP + " image:last-of-type", (k % SIDE + 0.5) / SIDE, 1 - (Math.floorDiv(k, SIDE) + 0.5) / SIDE);
            assertThat(new BigDecimal(told.split(" at ", 2)[0].replace('−', '-')))
                    .isEqualTo(rounded(t[k]));
        }
        assertThat(reader.labels("Map")).contains("peak: 41.4 at x = 10, y = 0, z = 0 mm", "sub-01, beyond ±7.00");

        BufferedImage saved = ImageIO.read(save("last", "map-sub-01.png").toFile());
        assertThat(List.of(voxelIn(saved, 0), voxelIn(saved, 1), voxelIn(saved, 2), voxelIn(saved, 3)))
                .map(MapsInBrowserTest::isGrey)
                .as("7.04, 7.003, 7.001 and -6.96 at a threshold of 7.002")
                .containsExactly(false, false, true, true);
    }

    @Test
    void savedSlicesAreCrispOutsideTheBrowser() throws Exception {
        open(
                plane(IntStream.range(0, SIDE * SIDE)
                        .mapToDouble(k -> k % 2 == 0 ? 1 : -1)
                        .toArray()),
                0.5);
        BufferedImage drawn = SavedFigures.draw(save("first", "map-sub-01.svg"), 4);
        assertThat(voxelIn(drawn, 0)).isEqualTo(DARK_RED);
        int[] line = drawn.getRGB(
                drawn.getWidth() * 2 / 3, rowOfVoxels(drawn), drawn.getWidth() / 3, 1, null, 0, drawn.getWidth());
        assertThat(Arrays.stream(line).distinct().count())
                .as("white, black, red, blue, and at most one blend at each edge")
                .isBetween(4L, 4L + SIDE + 1);
    }

    @Test
    void aScalpNamesItsStrongestAndThoseWithoutAPositionAlsoWhenSaved() throws Exception {
        double[][] volts = Arrays.stream(new double[] {3.216, -1, -1, -1, -1, 1, 1, 1, 1, -9.5, 0.25})
                .mapToObj(microvolts -> new double[] {1e-6 * microvolts})
                .toArray(double[][]::new);
        Space cap = new Space.Channels(CAP.size(), CAP, new double[0][]);
        open(new SpatialMaps(cap, List.of(), volts, new double[CAP.size()], "V"), 0);
        assertThat(reader.labels("Map"))
                .contains("strongest: X, −9.50 µV", "strongest drawn: Cz, 3.22 µV", "no position: X, nd", "3.22 µV");
        assertThat(reader.hover(MAP, 0.5, 0.85)).isEqualTo("X: −9.50 µV\nnd: 0.250 µV");

        Path saved = save("first", "map-sub-01.svg");
        assertThat(Files.readString(saved))
                .contains("Map · sub-01", " xlink:href=\"data:")
                .doesNotContain(" href=");
        BufferedImage drawn = SavedFigures.draw(saved, 4);
        assertThat(drawn.getRGB(0, 0, drawn.getWidth(), drawn.getHeight() / 2, null, 0, drawn.getWidth()))
                .contains(DARK_RED);
    }

    @Test
    void gradiometersAloneMakeAScalpMap() throws Exception {
        double[][] weights = new double[18][];
        Arrays.setAll(weights, k -> new double[] {k == 4 ? -7e-13 : 1e-13});
        open(new SpatialMaps(helmet(2), Collections.nCopies(18, "grad"), weights, new double[18], "T/m"), 0);
        assertThat(String.join(" ", reader.labels("Map")))
                .contains("strongest: MEG4 + MEG5, 5.00 fT/cm", "RMS of each pair", "GRAD 0 5.00 fT/cm");
    }

    @Test
    void aFitOffersEachSensorTypeAndSavesFiguresThatStandAlone() throws Exception {
        List<String> types = IntStream.range(0, 27)
                .mapToObj(k -> k % 3 == 2 ? "mag" : "grad")
                .toList();
        ViewDescription meg = new ViewDescription("meg", List.of(), "FIF", "", "float32", 100, "T/m, T", helmet(3));
        SharedModel model;
        try (Views plain = Simulation.laplace(3, 2, 1000, 2).sensors(27, 0.1).views();
                Views views = plain.describedBy(plain.sources().stream()
                        .map(view -> view.info().withChannelTypes(types))
                        .toList())) {
            model = Shica.j().components(2).fit(views);
            reader.open(
                    Pages.write(FitOutputs.of(model, views).descriptions(Collections.nCopies(3, meg)), folder), 1300);
        }
        assertThat(reader.texts(".chooser option"))
                .hasSize(8)
                .endsWith("view 2, magnetometers", "view 2, gradiometers");
        assertThat(reader.labels("Spatial map")).contains("MAG").anyMatch(label -> label.endsWith(" fT"));
        reader.choose(".chooser select", "view 1, magnetometers");
        double[][] mixing = model.mixing(1);
        int strongest = IntStream.range(0, 9)
                .mapToObj(k -> 3 * k + 2)
                .max(Comparator.comparingDouble(channel -> Math.abs(mixing[channel][0])))
                .orElseThrow();
        assertThat(reader.labels("Spatial map").get(0)).startsWith("strongest: MEG" + strongest + ",");

        reader.choose(".chooser select", "view 1, gradiometers");
        assertThat(wordsSavedAs("Spatial map", "component-0-spatial-map-view-1-gradiometers.svg"))
                .contains("Component 0 · Spatial map · view 1, gradiometers", "fT/cm");
        assertThat(wordsSavedAs("Time course", "component-0-time-course.svg"))
                .contains("Component 0 · Time course", "time (s)", "amplitude (SD)")
                .doesNotContain("of 1,000");
    }

    /** Opens a page with one map. */
    private void open(SpatialMaps maps, double threshold) throws IOException {
        MapGallery gallery = new MapGallery(1);
        gallery.add("sub-01", "sub-01", maps, threshold);
        Page page = new Page("Maps", "");
        page.section(
                "Maps",
                gallery.attachTo(page),
                page.card("Map", "", MapGallery.chart(0)).with("style", "width: 362px"));
        page.write(folder.resolve("map.html"));
        reader.open(folder.resolve("map.html"), 1300);
    }

    /** Clicks the first button, for SVG, or the last, for PNG. */
    private Path save(String button, String name) throws Exception {
        return reader.save(".save button:" + button + "-child", folder.resolve(name));
    }

    private String wordsSavedAs(String caption, String name) throws Exception {
        Path file = reader.save("[aria-label='" + caption + "'] + .save button", folder.resolve(name));
        return Files.readString(file).replaceAll("(<[^>]*>)+", " ");
    }

    /** Returns the colour of a voxel in the lowest row of a saved plane's axial slice, which is the third. */
    private static int voxelIn(BufferedImage saved, int column) throws IOException {
        double across = MARGIN + axial("x") + axial("width") * (column + 0.5) / SIDE;
        return saved.getRGB((int) (4 * across), rowOfVoxels(saved));
    }

    private static int rowOfVoxels(BufferedImage saved) throws IOException {
        double shown = reader.evaluate("document.querySelector('svg').viewBox.baseVal.height")
                .number("value");
        return saved.getHeight() - (int) (4 * (MARGIN + shown - axial("y") - axial("height") * (1 - 0.5 / SIDE)));
    }

    private static double axial(String attribute) throws IOException {
        return reader.evaluate("document.querySelector('image:last-of-type')." + attribute + ".baseVal.value")
                .number("value");
    }

    private static boolean isGrey(int colour) {
        return (colour >> 16 & 255) == (colour & 255);
    }

    /** Returns three digits, with their trailing zeros. */
    private static BigDecimal rounded(double value) {
        return new BigDecimal(value).round(new MathContext(3));
    }

    /** Returns a statistic on one axial plane of voxels of 2 mm. */
    private static SpatialMaps plane(double[] values) {
        double[][] affine = {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}, {0, 0, 0, 1}};
        Space grid = new Space.Voxels(
                new int[] {SIDE, SIDE, 1},
                affine,
                4,
                IntStream.range(0, values.length).toArray());
        double[][] weights =
                Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
        return new SpatialMaps(grid, List.of(), weights, new double[values.length]);
    }

    /** Returns nine places on a spiral, each with so many sensors. */
    private static Space helmet(int sensors) {
        double[][] places = new double[9 * sensors][];
        Arrays.setAll(places, k -> {
            int place = k / sensors;
            double out = Math.sin(place / 6.0);
            return new double[] {out * Math.cos(2.4 * place), out * Math.sin(2.4 * place), Math.cos(place / 6.0)};
        });
        return new Space.Channels(
                places.length,
                IntStream.range(0, places.length).mapToObj(k -> "MEG" + k).toList(),
                places);
    }
}
