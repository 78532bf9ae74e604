package org.shica.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Resources;
import org.shica.cli.internal.bench.BenchFile;
import org.shica.cli.internal.bench.BenchTiming;
import org.shica.cli.internal.bench.Curve;
import org.shica.cli.internal.bench.Shape;
import org.shica.formats.internal.json.Json;
import org.shica.formats.internal.json.JsonObject;

/** The baselines here are many orders of magnitude from any real figure, so no outcome depends on the clock. */
class BenchCommandTest {
    private static final String SHAPE = "3,2,200,5";

    @TempDir
    Path folder;

    private static BenchTiming timing(Shape shape, double cost, long peak) {
        return new BenchTiming(shape, cost, cost, cost, cost, Map.of(), cost, 1, 1, "memory", peak, 0);
    }

    private Path baseline(double ratio) {
        Path file = folder.resolve("baseline.json");
        BenchFile.write(
                file,
                new BenchFile.Conditions(1, OptionalLong.empty(), Map.of("method", "j"), Map.of("vector_bits", "4096")),
                List.of(timing(Shape.parse(SHAPE).get(0), ratio, 1L << 40)));
        return file;
    }

    @Test
    void aRunTakesItsShapesAndOptionsFromTheBaseline() {
        Path saved = folder.resolve("now.json");
        Cli.Result result = Cli.run("bench", "--against", baseline(1e9), "--save", saved, "--seconds=0.01", "--seed=3")
                .succeeded();
        assertThat(result.out()).contains(SHAPE, "-100%", "factor of 1.3", "no peak of memory");
        assertThat(result.err()).contains("vector_bits was 4096", "seed was the default and is 3");
        assertThat(BenchFile.read(saved).conditions().options()).isEqualTo(Map.of("method", "j", "seed", "3"));
        assertThat(Json.read(saved).objects("timings").get(0).integer("passes"))
                .as("ShICA-J reads the data once")
                .isEqualTo(1);
    }

    @Test
    void aFileWithoutMethodOrMemoryIsComparedWithShicaMlInTimeAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("old.json"), """
            {"format": "shica-bench 1", "threads": 1, "options": {}, "machine": {"java": "17"},
             "timings": [{"shape": "3,2,200", "seconds": 1.0, "ratio": 1e9, "passes": 9, "fits": 3}]}
            """);
        Cli.run("bench", "--against", file, "--memory-threshold=2").refused("old.json", "Save it again");
        Cli.Result result = Cli.run("bench", "--against", file, "--save", file, "--seconds=0.01")
                .succeeded();
        assertThat(result.out()).contains("-100%").doesNotContain("no peak of memory");
        assertThat(Json.read(file).texts("options")).containsEntry("method", "ml");
    }

    @Test
    void aRegressionIsStatus1AndLeavesTheBaselineAsItWas() throws IOException {
        Path file = baseline(1e-12);
        String before = Files.readString(file);
        Cli.Result result = Cli.run("bench", "--against", file, "--save", file, "--seconds=0.01", "--threshold=0.5");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("factor of 1.5 at 3,2,200,5");
        assertThat(file).hasContent(before);
        Cli.run("bench", "--against", file, "--seconds=0.01", "--threshold=1e20")
                .succeeded();
    }

    @Test
    void aFitThatLeavesItsScratchFileIsARegressionInMemory() throws IOException {
        Path file = folder.resolve("limited.json");
        Path scratch = Files.createDirectory(folder.resolve("scratch"));
        Cli.run(
                        "bench",
                        "--shape=2,2,8e5",
                        "--method=ml",
                        "--max-iterations=1",
                        "--max-memory=16m",
                        "--scratch",
                        scratch,
                        "--seconds=0.01",
                        "--save",
                        file)
                .succeeded();
        JsonObject timing = Json.read(file).objects("timings").get(0);
        assertThat(timing.string("storage")).isEqualTo("scratch file");
        assertThat(timing.integer("peak_bytes")).isLessThan(16L << 20);
        assertThat(BenchFile.read(file).conditions().maxMemory()).hasValue(16L << 20);
        assertThat(scratch).isEmptyDirectory();

        Cli.Result result = Cli.run("bench", "--against", file, "--max-memory=1g", "--threshold=1e9", "--seconds=0.01");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("peak of memory grew", "2,2,800000", "max-memory was 16m");
    }

    @Test
    void aStudyThatMemoryHoldsIsNotReadFromFiles() {
        Resources resources = Resources.defaults().scratch(folder);
        List<Shape> shapes = Shape.parse(SHAPE);
        try (BenchStudies studies = new BenchStudies(shapes, resources, resources.listener())) {
            assertThat(studies.simulate(shapes.get(0)).samples()).isEqualTo(200);
            assertThat(folder).isEmptyDirectory();
        }
        try (BenchStudies studies = new BenchStudies(shapes, resources.maxMemory(1L << 30), resources.listener())) {
            assertThat(studies.simulate(shapes.get(0)).samples()).isEqualTo(200);
            assertThat(folder).isDirectoryRecursivelyContaining("glob:**.npy");
        }
    }

    @Test
    void aSweepOfTheDefaultIsSavedAndDrawn() throws IOException {
        Path file = folder.resolve("sweep.json");
        Cli.Result result = Cli.run("bench", "--shape=3,2,2e2:4e2", "--seconds=0.01", "--save", file, "--plot", folder)
                .succeeded();
        assertThat(result.out()).contains("3,2,200", "3,2,400", "3,2,N");
        JsonObject json = Json.read(file);
        assertThat(json.texts("options")).isEqualTo(Map.of("method", "auto"));
        assertThat(json.objects("curves").get(0).string("against")).isEqualTo("samples");
        assertThat(json.objects("timings")).hasSize(2).allSatisfy(timing -> {
            JsonObject stages = timing.object("stages");
            JsonObject spread = timing.object("spread");
            assertThat(stages.map().keySet().stream()
                            .mapToDouble(stages::number)
                            .sum())
                    .isCloseTo(timing.number("seconds"), within(1e-9));
            assertThat(timing.number("seconds")).isBetween(spread.number("fastest"), spread.number("slowest"));
            assertThat(timing.integer("peak_bytes")).isPositive();
            assertThat(timing.integer("allocated_bytes")).isPositive();
        });
        for (String picture : List.of("time-3-2-N.png", "memory-3-2-N.png")) {
            assertThat(ImageIO.read(folder.resolve(picture).toFile())).isNotNull();
        }
    }

    @Test
    void rangesGoUpByTheirFactorAndKeepTheirEnds() {
        assertThat(Shape.parse("10,10,1e4:1e7"))
                .extracting(Shape::samples)
                .containsExactly(10_000L, 31_623L, 100_000L, 316_228L, 1_000_000L, 3_162_278L, 10_000_000L);
        assertThat(Shape.parse("5,4,1e3:3.2e4"))
                .extracting(Shape::samples)
                .containsExactly(1_000L, 3_162L, 10_000L, 32_000L);
        assertThat(Shape.parse("2:8x2,4,1e10")).extracting(Shape::views).containsExactly(2, 4, 8);
        assertThat(Shape.parse("2,2:4x2,100")).extracting(Shape::channels).containsExactly(2, 4);
        assertThat(Shape.parse("2,2,1e18:9e18")).hasSize(3);
    }

    @Test
    void aGridHasACurveForEachRowAndColumnWithTheSlopeOfItsPowerLaw() {
        List<Curve> curves = Curve.among(Shape.parse("2:4x2,2,1e2:1e4x10").stream()
                .map(shape -> timing(shape, Math.pow(shape.views(), 2) * Math.sqrt((double) shape.samples()), 1))
                .toList());
        assertThat(curves)
                .extracting(Curve::name)
                .containsExactly("M,2,100", "M,2,1000", "M,2,10000", "2,2,N", "4,2,N");
        assertThat(curves.get(0).slope(BenchTiming::seconds)).isCloseTo(2, within(1e-12));
        assertThat(curves.get(4).slope(BenchTiming::seconds)).isCloseTo(0.5, within(1e-12));
    }

    @Test
    void aCurveOfComponentsReachesTheNumberOfChannels() {
        assertThat(Curve.among(Shape.parse("3,2:8x2,100,8").stream()
                        .map(shape -> timing(shape, 1, 1))
                        .toList()))
                .singleElement()
                .satisfies(curve -> assertThat(curve.timings()).hasSize(3));
    }

    @Test
    void whatCannotBeTimedOrComparedIsRefusedAtOnce() throws IOException {
        for (String shape : List.of(
                "5x4x100",
                "1,4,100",
                "5,4,4",
                "5,4,100,3",
                "5,0,100",
                "5,4,10.5",
                "5,4,1e4:1e3",
                "2:8x1,4,100",
                "1e10,4,100")) {
            Cli.run("bench", "--shape", shape).refused(shape, "subjects,components,samples");
        }
        Cli.run("bench", "--shape=100,10,1e15").refused("100,10,1000000000000000", "of disk", "--scratch");
        Cli.run("bench", "--plot", folder).refused("--plot", "range");
        Cli.run("bench", "--against", baseline(1), "--shape=5,4,100").refused("baseline.json", "5,4,100");
        Cli.run("bench", "--against", baseline(0)).refused("baseline.json", "Save it again");
        Cli.run("bench", "--against", folder.resolve("none.json")).refused("none.json");
        Cli.run("bench", "--against", Files.writeString(folder.resolve("fit.json"), "{}"))
                .refused("fit.json", "--save");
        Cli.run("bench", "--against", baseline(1), "--threshold=-1").refused("--threshold");
        Cli.run("bench", "--threshold=2").refused("--against");
        Cli.run("bench", "--memory-threshold=2").refused("--against");
        Cli.run("bench", "--save", folder.resolve("absent/x.json")).refused("absent", "writable");
    }
}
