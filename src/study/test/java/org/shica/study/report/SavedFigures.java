package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.shica.formats.internal.json.JsonObject;

/** Looks at saved SVG files as a program other than the browser draws them. */
final class SavedFigures {
    private SavedFigures() {}

    /** Saves every figure in view, checks that each stands alone, and returns the files' names. */
    static List<String> checkAll(Reader reader, Path folder) throws IOException, InterruptedException {
        List<JsonObject> figures = reader.evaluate("probe.saveAll()").objects("value");
        for (JsonObject figure : figures) {
            String name = figure.string("name");
            String words = figure.string("svg").replaceAll("(<[^>]*>)+", " ");
            assertThat(figure.strings("needed")).as("what %s must say", name).doesNotContain("");
            assertThat(words).as(name).contains(figure.strings("needed"));
            BufferedImage drawn = draw(Files.writeString(folder.resolve(name), figure.string("svg")), 1);
            int[] pixels = drawn.getRGB(0, 0, drawn.getWidth(), drawn.getHeight() * 3 / 4, null, 0, drawn.getWidth());
            assertThat(Arrays.stream(pixels).anyMatch(SavedFigures::isColoured))
                    .as("%s shows data above its key", name)
                    .isTrue();
        }
        List<String> names =
                figures.stream().map(figure -> figure.string("name")).toList();
        assertThat(names).isNotEmpty().doesNotHaveDuplicates();
        return names;
    }

    /** Draws a file with rsvg-convert, so many times enlarged. */
    static BufferedImage draw(Path svg, int zoom) throws IOException, InterruptedException {
        Process process =
                new ProcessBuilder(Chromium.program("rsvg-convert"), "--zoom=" + zoom, svg.toString()).start();
        BufferedImage drawn = ImageIO.read(process.getInputStream());
        assertThat(process.waitFor()).isZero();
        return drawn;
    }

    /** Axes and labels are a bluish grey, whose red and blue differ by less. */
    private static boolean isColoured(int pixel) {
        return Math.abs((pixel >> 16 & 255) - (pixel & 255)) > 35;
    }
}
