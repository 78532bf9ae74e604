package org.shica.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shica.formats.Reading.DEFAULTS;
import static org.shica.formats.Reading.open;
import static org.shica.formats.Reading.values;
import static org.shica.formats.TimeFiles.options;
import static org.shica.formats.TimeFiles.timeline;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Finding;
import org.shica.Finding.Code;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline.Span;
import org.shica.Views;

/** Each recording has 43 s at 100 Hz. Its first channel is a sine of the true time since the film began. */
class EventClocksTest {
    private static final ReadOptions FILM = options("align", "film", "window", "0,40");
    private static final double[] CUTS = {2.3, 5.1, 9.4, 11, 16.2, 19.9, 24.5, 27.1, 31.8, 33, 36.6, 39.2};

    @TempDir
    Path folder;

    @Test
    void theClockWhoseEndMarkEndsTheWindowIsRight() throws IOException {
        double[] paces = {0.9975, 0.9975, 1, 0.9975, 1.002};
        Study study = open(FILM, study(5, v -> paces[v], v -> 1.0, v -> Map.of("end", new double[] {40})));
        assertThat(study.findings()).singleElement().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo(Code.CLOCK_DRIFT);
            assertThat(finding.views()).containsExactly(0, 1, 3, 4);
            assertThat(finding.text()).contains("loses 100 ms in 40 s");
        });
        assertOnTime(study, 0, 0.02);
        assertThat(open(FILM.forFit(Map.of("delays", "none")), folder).findings())
                .isEmpty();
    }

    @Test
    void aLoneTriggerCountsWhereRecordingsAgreeOnIt() throws IOException {
        study(6, v -> 1 + v % 2 * 0.0025, v -> 1.0, v -> Map.of("9", new double[] {40}));
        assertThat(open(options("align", "film"), folder).findings())
                .extracting(Finding::views)
                .containsExactly(List.of(1, 3, 5));
    }

    @Test
    void aWindowThatEndsNearAMarkBendsNoClock() throws IOException {
        assertThat(open(FILM, study(4, v -> 1.0, v -> 1.0, v -> Map.of("end", new double[] {40.1})))
                        .findings())
                .isEmpty();
    }

    @Test
    void missedAndExtraTriggersAndOwnMarksDoNoHarm() throws IOException {
        Random random = new Random(1);
        Study study = open(
                FILM,
                study(
                        5,
                        v -> v == 3 ? 1.003 : 1,
                        v -> 1 + 0.1 * v,
                        v -> Map.of(
                                "7",
                                DoubleStream.concat(
                                                DoubleStream.of(CUTS).filter(time -> time != CUTS[2 * v]),
                                                DoubleStream.of(13 + v * 0.4))
                                        .toArray(),
                                "8",
                                scattered(CUTS, 0.08, random),
                                "9",
                                new double[] {38 + 0.04 * v})));
        assertThat(study.findings()).extracting(Finding::views).containsExactly(List.of(3));
        assertOnTime(study, 0, 0.06);
    }

    @Test
    void jitterAndOwnMarksBendAndMoveNothing() throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            boolean triggers = seed % 2 == 0;
            study(
                    6,
                    v -> 1.0,
                    v -> 1.0,
                    v -> Map.of(
                            "7",
                            DoubleStream.of(triggers ? CUTS : new double[0])
                                    .map(time -> time + 0.01 * (random.nextInt(3) - 1))
                                    .toArray(),
                            "8",
                            scattered(CUTS, 0.08, random),
                            "9",
                            scattered(new double[] {39}, 0.08, random),
                            "button",
                            new double[] {v < 3 ? 40 : 40.1}));
            assertThat(open(FILM, folder).findings()).as("seed %d", seed).isEmpty();
            assertThat(open(folder).findings()).as("seed %d", seed).isEmpty();
        }
    }

    @Test
    void anEndThatNoClockCouldExplainCorrectsNobody() throws IOException {
        double[] ends = {40, 40.1, 40, 41};
        assertThat(open(FILM, study(4, v -> 1.0, v -> 1.0, v -> Map.of("end", new double[] {ends[v]})))
                        .findings())
                .isEmpty();
    }

    @Test
    void oneSubjectAloneIsSetAsInItsStudy() throws IOException {
        Study study = open(FILM, study(4, v -> 1 + v % 2 * 0.0025, v -> 1.0, v -> Map.of("end", new double[] {40})));
        Subject second = Study.subjects(List.of(folder), FILM).get(1);
        double[][] inStudy = values(study.sources().get(1));
        assertThat(values(Study.open(second, study.options()))).isDeepEqualTo(inStudy);

        Path saved = folder.resolve("model.npz");
        try (Views views = Views.of(study.sources())) {
            ModelFile.save(saved, Shica.j().components(2).checkComponents(false).fit(views));
        }
        SharedModel model = ModelFile.load(saved);
        Study later = open(DEFAULTS.asInFitOf(model), folder.resolve("s1.vhdr"));
        assertThat(values(later)).isDeepEqualTo(inStudy);
        assertThat(later.findings()).extracting(Finding::code).containsExactly(Code.CLOCK_DRIFT);
    }

    @Test
    void aRhythmMendsALag() throws IOException {
        double[] starts = {1.5, 1, 1, 0.7, 1};
        Study study = open(study(
                5,
                v -> 1.0,
                v -> starts[v],
                v -> Map.of("7", DoubleStream.of(CUTS).skip(v == 0 ? 1 : 0).toArray())));
        assertThat(study.findings()).singleElement().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo(Code.DELAYED_VIEW);
            assertThat(finding.text()).contains("s0.vhdr (0.5 s late)", "s3.vhdr (0.3 s early)");
        });
        assertThat(timeline(study, 0).missing()).containsExactly(new Span(4250, 4300));
        assertThat(timeline(study, 3).missing()).containsExactly(new Span(0, 30));
        assertOnTime(study, 1, 1e-6);
        Subject first = Study.subjects(List.of(folder), DEFAULTS).get(0);
        assertThat(timeline(Study.open(first, study.options()), 0)).isEqualTo(timeline(study, 0));
    }

    @Test
    void anEvenTrainMendsALagOnlyIfItIsSeenToEnd() throws IOException {
        study(2, v -> 1.0, v -> 0.5 + 0.3 * v, v -> Map.of("film", beats(1, 1, 30)));
        assertThat(open(folder).findings()).extracting(Finding::code).containsExactly(Code.DELAYED_VIEW);
        study(2, v -> 1.0, v -> 0.5 + 0.3 * v, v -> Map.of("film", beats(1, 1, 42)));
        assertThat(open(folder).findings()).extracting(Finding::code).containsExactly(Code.INPUT);
    }

    @Test
    void blocksInAnotherOrderAreNoLag() throws IOException {
        study(
                4,
                v -> 1.0,
                v -> 1.0,
                v -> Map.of("face", beats(2 + v % 2 * 4, 8, 4), "house", beats(6 - v % 2 * 4, 8, 4)));
        assertThat(open(folder).findings()).isEmpty();
    }

    private static double[] beats(double first, double step, int count) {
        return IntStream.range(0, count).mapToDouble(k -> first + k * step).toArray();
    }

    private static double[] scattered(double[] times, double deviation, Random random) {
        return DoubleStream.of(times)
                .map(time -> time + 0.4 + deviation * random.nextGaussian())
                .toArray();
    }

    private static void assertOnTime(Study study, double filmStart, double tolerance) {
        for (int v = 0; v < study.sources().size(); v++) {
            double[] sine = values(study.sources().get(v))[0];
            for (int t = 50; t < 4000; t += 7) {
                assertThat(sine[t]).isCloseTo(Math.sin(5 * (t / 100.0 - filmStart)), within(tolerance));
            }
        }
    }

    /** Events are given in true seconds since the film began, which is at {@code start} on a recording's own clock. */
    private Path study(
            int views, IntFunction<Double> pace, IntFunction<Double> start, IntFunction<Map<String, double[]>> events)
            throws IOException {
        for (int v = 0; v < views; v++) {
            double own = pace.apply(v);
            double film = start.apply(v);
            Random random = new Random(v);
            ByteBuffer samples = ByteBuffer.allocate(4300 * 8).order(ByteOrder.LITTLE_ENDIAN);
            for (int t = 0; t < 4300; t++) {
                samples.putFloat((float) (1e6 * Math.sin(5 * (t / 100.0 - film) / own)));
                samples.putFloat((float) (1e6 * random.nextGaussian()));
            }
            List<String> lines = new ArrayList<>(List.of("[Marker Infos]"));
            lines.add("Mk1=,film," + (Math.round(film * 100) + 1) + ",1,0");
            events.apply(v)
                    .forEach((name, times) -> DoubleStream.of(times)
                            .forEach(time -> lines.add("Mk" + lines.size() + "=," + name + ","
                                    + (Math.round((film + time * own) * 100) + 1) + ",1,0")));
            Files.write(folder.resolve("s" + v + ".eeg"), samples.array());
            Files.write(folder.resolve("s" + v + ".vmrk"), lines);
            Files.writeString(folder.resolve("s" + v + ".vhdr"), """
                    Brain Vision Data Exchange Header File Version 1.0
                    [Common Infos]
                    DataFile=s#.eeg
                    MarkerFile=s#.vmrk
                    DataFormat=BINARY
                    DataOrientation=MULTIPLEXED
                    NumberOfChannels=2
                    SamplingInterval=10000
                    [Binary Infos]
                    BinaryFormat=IEEE_FLOAT_32
                    [Channel Infos]
                    Ch1=Cz,,1,uV
                    Ch2=Pz,,1,uV
                    """.replace("#", Integer.toString(v)));
        }
        return folder;
    }
}
