package org.shica.study.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.shica.ComponentQuality;
import org.shica.Density;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.Timeline.Segment;
import org.shica.Views;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.formats.ViewDescription;
import org.shica.formats.internal.json.JsonObject;
import org.shica.formats.space.Space;
import org.shica.simulation.Simulation;
import org.shica.simulation.SourceKind;
import org.shica.study.output.FitOutputs;
import org.shica.testing.Prerequisites;
import org.w3c.dom.Element;

class PageInBrowserTest extends InBrowser {
    private static final List<String> HOSTILE = List.of(
            "</script><script>throw new Error('ran')</script>",
            "<img src=x onerror=\"throw new Error('ran')\">",
            "<!--<script> ' \" &amp; \\ \u2028 é");

    private static final String MAP = Reader.chart("Spatial map");
    private static final String COURSE = Reader.chart("Time course");
    private static final String OVERVIEW = Reader.chart("Range");

    @Test
    void drawsScalpMapsOfRealEeg() throws Exception {
        Path erp = Prerequisites.sharedData("visual-erp");
        try (Study study = Study.open(
                        List.of(erp),
                        ReadOptions.defaults()
                                .with(
                                        ReadOptions.CHANNEL_NAMES,
                                        erp.resolve("channels.txt").toFile()));
                Views views = Views.of(study.sources())) {
            SharedModel model = Shica.auto().components(4).fit(views);
            JsonObject found =
                    drawnWithoutFault(Pages.write(FitOutputs.of(model, views).study(study), folder));

            assertThat(found.strings("charts"))
                    .filteredOn("Evoked response (mean ± SE of 20 subjects)"::equals)
                    .hasSize(4);
            assertThat(reader.hover(Reader.chart("Evoked response"), 0.995, 0.5))
                    .startsWith("sample 255\n");
            assertThat(reader.hover(MAP, 0.5, 0.42)).matches("(?i)Cz: .*\\d");
            List<String> electrodes = model.channelNames(0);
            for (int view = 0; view < model.views(); view++) {
                reader.choose("select", String.format(Locale.ROOT, "sub-%02d", view + 1));
                assertThat(reader.labels("Spatial map"))
                        .contains("no position: X, nd, Y")
                        .first()
                        .asString()
                        .startsWith("strongest: " + electrodes.get(peakOf(model.mixing(view))) + ",");
            }
            assertThat(found.string("text")).contains("We analysed the recordings of 20 subjects, each of 64 channels");

            reader.click(".component summary", 1);
            assertThat(reader.texts(".component").get(0)).doesNotContain("the group's map means little");
            double[] band = numbersIn(reader.hover(COURSE, 0.5, 0.5));
            double variance = Math.pow((band[3] - band[2]) / 4, 2);
            double[] reliabilities =
                    numbersIn(reader.texts(".component .note").get(0).split("reliability", 2)[1]);
            assertThat(reliabilities[0]).isGreaterThan(1.1 - variance);
            assertThat(reliabilities[1]).isCloseTo(1 - variance, within(0.01));
        }
    }

    @Test
    void drawsSlicesAndTheTruthOfASimulation() throws Exception {
        Simulation study = Simulation.laplace(4, 2, 5000, 1).sensors(120, 0.1);
        try (Views views = study.views()) {
            FitOutputs outputs = FitOutputs.of(Shica.ml().components(2).fit(views), views);
            Path page = Pages.write(outputs.descriptions(volumes(4)).truth(study), folder);
            JsonObject found = drawnWithoutFault(page);
            assertThat(Files.readString(page)).contains("\"kind\": \"slices\"", "\"xLabel\": \"frequency (Hz)\"");
            assertThat(found.strings("charts")).contains("Component 1", "Range over the whole recording");
            assertThat(found.string("text")).contains("The true sources came back.", "Amari distance");
            assertThat(SavedFigures.checkAll(reader, folder)).contains("component-1-spectrum.svg", "convergence.svg");
            reader.checkOnA4();
        }
    }

    @Test
    void showsHostileNamesAsText() throws Exception {
        try (Views plain = Simulation.mixed(3, 3, 300, 2).views();
                Views views = Pages.named(plain, HOSTILE, HOSTILE)) {
            Path page = Pages.write(FitOutputs.of(Shica.j().fit(views), views).findings(ofInput(HOSTILE)), folder);
            assertThat(drawnWithoutFault(page).string("text")).contains(HOSTILE);
        }
    }

    @Test
    void staysSmallWithFiveHundredViews() throws Exception {
        try (Views views = Simulation.gaussian(500, 3, 200, 3).sensors(16, 0.1).views()) {
            Path page = Pages.write(FitOutputs.of(Shica.j().components(3).fit(views), views), folder);
            assertThat(Files.size(page)).isLessThan(500_000);
            drawnWithoutFault(page);
            reader.choose("select", "view 499");
            assertThat(reader.labels("Spatial map")).contains("view 499");
        }
    }

    @Test
    void showsWhatTheOptionsFound() throws Exception {
        double[][][] arrays = Simulation.gaussian(6, 1, 1500, 4)
                .add(2, SourceKind.GAUSSIAN, 1, 1)
                .sensors(8, 0.1)
                .arrays();
        Arrays.fill(arrays[2][0], 100, 400, Double.NaN);
        Shica options = Shica.ml()
                .autoComponents()
                .autoShrinkage()
                .bootstrap(4)
                .restarts(2)
                .density(Density.ADAPTIVE)
                .allowMissing(true);
        try (Views views = Views.copyOf(arrays)) {
            Path page = Pages.write(FitOutputs.of(options.fit(views), views), folder);
            JsonObject found = drawnWithoutFault(page);
            assertThat(found.strings("charts"))
                    .contains(
                            "How many components are shared",
                            "Choice of shrinkage",
                            "Stability",
                            "Can two components be told apart?",
                            "Restarts",
                            "Missing samples");
            assertThat(Files.readString(page)).contains("\"learned\"");
            assertThat(found.string("text")).contains("Take care with", "chosen by blocked cross-validation");
            SavedFigures.checkAll(reader, folder);
            reader.checkOnA4();
        }
    }

    @Test
    void drawsAnEvaluation() throws Exception {
        Path page = Pages.evaluation(
                folder,
                HOSTILE,
                Pages.scores("j", 2, 0.1, 0.2, -0.01),
                Pages.scores("j", 4, 0.3, 0.4, -0.01),
                Pages.scores("j-published", 4, -4e5, 0.1, 0.1));
        JsonObject found = drawnWithoutFault(page);
        assertThat(found.strings("charts")).contains("Left-out R²", "Segment matching", "Left-out R² of every fit");
        assertThat(found.string("text")).contains(HOSTILE.get(2));
        assertThat(SavedFigures.checkAll(reader, folder)).contains("segment-matching.svg");
    }

    @Test
    void anEvaluationNamesEveryTieAndFitsANarrowWindow() throws Exception {
        Path page = Pages.evaluation(
                folder,
                List.of("a", "b", "c"),
                Pages.scores("ml", 20, 0.3, 0.3, 0.3),
                Pages.scores("j", 20, 0.29, 0.29, 0.29),
                Pages.scores("j-published", 20, 0.28, 0.28, 0.28),
                Pages.scores("mvica", 20, 0.27, 0.27, 0.27),
                Pages.scores("srm", 20, -0.1, -0.1, -0.1));
        reader.open(page, 800);
        assertThat(reader.texts("#verdict li").get(0))
                .contains("ShICA-J, 20", "ShICA-J (as published), 20", "MultiViewICA, 20")
                .doesNotContain("SRM");
        String right = "document.querySelector('.scores').getBoundingClientRect().right";
        assertThat(reader.evaluate(right).number("value")).isLessThan(780);
        reader.checkOnA4();
    }

    @Test
    void namesTheStrongestOfHundredsOfRegions() throws Exception {
        List<String> regions =
                IntStream.range(0, 267).mapToObj(k -> "region " + k).toList();
        try (Views plain = Simulation.laplace(3, 1, 300, 5).sensors(267, 0.1).views();
                Views views = Pages.named(plain, List.of("a", "b", "c"), regions)) {
            SharedModel model = Shica.j().components(1).fit(views);
            reader.open(Pages.write(FitOutputs.of(model, views), folder), 1300);
            reader.choose("select", "b");
            int strongest = peakOf(model.mixing(1));
            assertThat(reader.labels("Spatial map")).containsSubsequence("strongest:", regions.get(strongest));
            assertThat(reader.hover(MAP, (strongest + 0.5) / 267, 0.15)).startsWith(regions.get(strongest) + ": ");
        }
    }

    @Test
    void zoomsOutToEverySampleAndGoesWhereTheOverviewIsDragged() throws Exception {
        List<String> files = List.of(
                "study2024_sub-01_cohort-older_rec.npy",
                "study2024_sub-02_cohort-older_rec.npy",
                "study2024_sub-03_cohort-younger_rec.npy");
        try (Views plain = Simulation.laplace(3, 2, 3599, 6).views();
                Views views = Pages.named(plain, files, List.of("a", "b"))) {
            reader.open(Pages.write(FitOutputs.of(Shica.j().fit(views), views), folder), 1300);
        }
        assertThat(samplesInView()).containsExactly(0, 249);
        reader.click(COURSE, 2);
        assertThat(samplesInView()).containsExactly(0, 3598);
        reader.drag(COURSE, 0.5, 0.75);
        assertThat(samplesInView())
                .containsExactly(new double[] {sampleAt(OVERVIEW, 0.5), sampleAt(OVERVIEW, 0.75)}, within(20.0));
        dragOverTheOverview(0.8, 0.9, 3599);

        assertThat(reader.labels("Time course"))
                .contains("sample", "amplitude (SD)")
                .noneMatch(label -> label.contains(" of "));
        assertThat(reader.labels("Range")).contains("sample", "range (SD)");
        assertThat(reader.labels("Spectrum")).contains("cycles per sample", "power (dB)");
        assertThat(reader.labels("Histogram")).contains("amplitude (SD)", "density");

        for (String chart : List.of("What each subject shares", "Noise of every subject")) {
            assertThat(reader.labels(chart))
                    .contains("sub-01_cohort-older", "sub-02_cohort-older", "sub-03_cohort-younger");
        }
        reader.choose("select", "study2024_sub-02_cohort-older");
        assertThat(reader.labels("Spatial map")).anyMatch(label -> label.startsWith("sub-02"));
    }

    @Test
    void printsWholeChartsAndEveryWarningFromANarrowWindow() throws Exception {
        List<String> warnings =
                IntStream.range(0, 9).mapToObj(k -> "Warning " + k).toList();
        try (Views views = Simulation.laplace(40, 2, 200, 7).views()) {
            reader.open(
                    Pages.write(FitOutputs.of(Shica.j().fit(views), views).findings(ofInput(warnings)), folder), 500);
        }
        String subjects = "probe.textsOf(`" + Reader.chart("What each subject shares") + " text`)";
        String words = "document.querySelector('#verdict').innerText";
        assertThat(reader.evaluate(words).string("value")).doesNotContain("Warning 8");
        JsonObject printed =
                reader.print("{ misfits: probe.misfits(), subjects: " + subjects + ", words: " + words + " }");
        assertThat(printed.strings("misfits")).isEmpty();
        assertThat(printed.strings("subjects"))
                .filteredOn(label -> label.startsWith("view "))
                .hasSize(40);
        assertThat(printed.string("words")).contains(warnings);
        assertThat(reader.evaluate("probe.misfits()").strings("value"))
                .as("on the screen again")
                .isEmpty();
    }

    @Test
    void comesBackToTheSubjectThatWasChosen() throws Exception {
        reader.open(pageOf(Simulation.laplace(3, 2, 200, 8)), 1300);
        String group = reader.markup(MAP);
        reader.choose("select", "view 2");
        String subject = reader.markup(MAP);
        reader.leaveAndComeBack();
        assertThat(reader.texts("option:checked")).containsExactly("view 2");
        assertThat(reader.markup(MAP)).isEqualTo(subject).isNotEqualTo(group);
    }

    @Test
    void cutsThroughASubjectsOwnPeakAndTellsValueAndPlace() throws Exception {
        try (Views views = Simulation.laplace(4, 1, 300, 1).sensors(120, 0.1).views()) {
            SharedModel model = Shica.j().components(1).fit(views);
            reader.open(Pages.write(FitOutputs.of(model, views).descriptions(volumes(4)), folder), 1300);
            for (int view = 0; view < 4; view++) {
                int peak = peakOf(model.mixing(view));
                int[] voxel = {peak % 4, peak / 4 % 5, peak / 20};
                List<String> place = Stream.of(
                                "x = " + (4 - 2 * voxel[0]), "y = " + (2 * voxel[1] - 5), "z = " + 3 * voxel[2])
                        .map(text -> text.replace('-', '−'))
                        .toList();
                reader.choose("select", "view " + view);
                assertThat(reader.labels("Spatial map")).containsAll(place);
                String[] told = reader.hover(MAP + " image", (voxel[1] + 0.5) / 5, (5.5 - voxel[2]) / 6)
                        .split(" at ", 2);
                assertThat(Double.parseDouble(told[0].replace('−', '-')))
                        .isCloseTo(model.mixing(view)[peak][0], withinPercentage(5));
                assertThat(told[1]).isEqualTo(String.join(", ", place) + " mm");
            }
            String faint = reader.markup(MAP + " image");
            reader.choose("input", "90");
            assertThat(reader.markup(MAP + " image")).isNotEqualTo(faint);
            assertThat(reader.labels("Spatial map")).anyMatch(label -> label.startsWith("view 3, beyond ±"));
        }
    }

    @Test
    void savesAChartAsSvgAndAsPng() throws Exception {
        reader.open(pageOf(Simulation.laplace(3, 2, 200, 9)), 1300);
        String buttons = "[aria-label='Time course'] + .save button";
        Path vector = reader.save(buttons + ":first-child", folder.resolve("component-0-time-course.svg"));
        Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(vector.toFile())
                .getDocumentElement();
        assertThat(svg.getNamespaceURI()).endsWith("/2000/svg");
        assertThat(svg.getTextContent()).contains("sample");
        Path raster = reader.save(buttons + ":last-child", folder.resolve("component-0-time-course.png"));
        BufferedImage png = ImageIO.read(raster.toFile());
        assertThat(png.getWidth()).isEqualTo(4 * Integer.parseInt(svg.getAttribute("width")));
        assertThat(png.getRGB(0, 0, png.getWidth(), png.getHeight(), null, 0, png.getWidth()))
                .contains(0xff1565a8, 0xffffffff);
    }

    @Test
    void drawsEachConditionInItsOwnSecondsWithEvents() throws Exception {
        Timeline timeline = new Timeline(
                100,
                List.of(new Segment(0, 100, -0.2, "faces"), new Segment(1, 100, -0.2, "houses")),
                List.of(new Timeline.Event("flash", 140, 20)),
                List.of());
        try (Views plain = Simulation.laplace(3, 2, 200, 10).views();
                Views views = plain.describedBy(plain.sources().stream()
                        .map(view -> view.info().withTimeline(timeline))
                        .toList())) {
            reader.open(Pages.write(FitOutputs.of(Shica.j().fit(views), views), folder), 1300);
        }
        reader.click(".component summary", 1);
        assertThat(reader.labels("Time course"))
                .containsSubsequence("−0.2", "0", "0.4", "−0.2", "0", "0.4", "time (s)", "faces", "houses", "flash");
        assertThat(reader.texts(COURSE + " .run-border"))
                .as("one in each component")
                .hasSize(2);
        assertThat(reader.hover(COURSE + " .events", 0.5, 0.5)).matches("(?s).*houses, at 0\\.(29|3|31)\nflash\n.*");
    }

    @Test
    void saysSoWhereATimeCourseIsOnlyABeginning() throws Exception {
        assertThat(reader.open(pageOf(Simulation.laplace(3, 1, 10_001, 11)), 1300)
                        .strings("charts"))
                .contains("Time course (after 3,000 samples, only its range)", "Range over the whole recording");
        dragOverTheOverview(0.8, 0.9, 10_001);
        assertThat(reader.labels("Time course")).contains("range (SD)");
        dragOverTheOverview(0.2, 0.3, 10_001);
        assertThat(reader.labels("Time course")).contains("amplitude (SD)");
    }

    @Test
    void aSubjectsOwnSignalIsNeitherSharedNorReliable() throws Exception {
        double[][][] arrays = Simulation.laplace(6, 2, 1000, 13).sensors(3, 0.3).arrays();
        Random random = new Random(13);
        Arrays.setAll(
                arrays[5],
                channel -> random.doubles(1000)
                        .map(value -> Math.pow(value - 0.5, 7))
                        .toArray());
        try (Views views = Views.copyOf(arrays)) {
            Shica checked = Shica.ml().option("check-components", "true");
            reader.open(Pages.write(FitOutputs.of(checked.fit(views), views), folder), 1300);
        }
        String bars = "[...document.querySelectorAll(`" + Reader.chart("What each subject shares") + " rect`)]";
        double[] heights = reader.evaluate(bars
                        + ".sort((a, b) => a.x.baseVal.value - b.x.baseVal.value).map((bar) =>"
                        + " bar.height.baseVal.value)")
                .numbers("value");
        assertThat(heights[5])
                .isLessThan(0.1 * Arrays.stream(heights, 0, 5).min().orElseThrow());
        assertThat(reader.texts(".component header"))
                .filteredOn(card -> card.contains("chance level"))
                .singleElement()
                .asString()
                .contains("held-out correlation", "do not agree on it")
                .doesNotContain("reliability");
        assertThat(reader.texts(".methods").get(0)).contains("2 of 3 components passed");
        assertThat(reader.texts(".rest:not([open]) .component h3")).containsExactly("Component 2");
        String folded = ".rest " + COURSE;
        reader.click(".rest > summary", 1);
        assertThat(reader.hover(folded, 0.5, 0.5)).startsWith("sample ");
    }

    @Test
    void drawsAnAtlasAsSlicesAndNamesItsStrongestRegion() throws Exception {
        List<String> regions =
                IntStream.range(0, 30).mapToObj(k -> "gyrus " + k).toList();
        Space.Voxels grid = (Space.Voxels) volumes(1).get(0).space();
        Space atlas = new Space.Regions(
                grid, IntStream.range(0, 120).map(voxel -> voxel / 4).toArray(), regions);
        ViewDescription parcels = new ViewDescription("parcels", List.of(), "NIfTI", "", "float32", 0.5, "", atlas);
        try (Views views = Simulation.laplace(3, 1, 200, 14).sensors(30, 0.1).views()) {
            SharedModel model = Shica.j().components(1).option("detrend", "1").fit(views);
            reader.open(
                    Pages.write(FitOutputs.of(model, views).descriptions(Collections.nCopies(3, parcels)), folder),
                    1300);
            reader.choose("select", "view 1");
            int peak = peakOf(model.mixing(1));
            assertThat(reader.labels("Spatial map")).contains("z = " + peak / 5 * 3, regions.get(peak));
            assertThat(reader.texts(".methods").get(0)).contains("one every 2 s", "a polynomial of order 1");
        }
    }

    @Test
    void overlaysTheConditionsOfRealEegOverTheWholeEpoch() throws Exception {
        ReadOptions all = ReadOptions.defaults().option("condition", "all");
        try (Study study = Study.open(List.of(Prerequisites.sharedData("two-conditions-erp")), all);
                Views views = Views.of(study.sources())) {
            SharedModel model = Shica.auto().option("delays", "0.04").fit(views);
            JsonObject found =
                    drawnWithoutFault(Pages.write(FitOutputs.of(model, views).study(study), folder));
            assertThat(found.strings("charts")).contains("Delay of each subject");
            assertThat(reader.texts(".methods").get(0)).contains("at 250 Hz, in 2 conditions.");
            assertThat(reader.labels("Evoked response"))
                    .contains("negative", "neutral", "time (s)", "amplitude (a.u.)");
            assertThat(reader.hover(Reader.chart("Evoked response"), 0.01, 0.5)).startsWith("time (s) −0.1\n");
            assertThat(reader.hover(Reader.chart("Evoked response"), 0.995, 0.5))
                    .startsWith("time (s) 1.7\n");

            String told = reader.hover(Reader.chart("Difference"), 0.4, 0.5);
            assertThat(told).contains("negative − neutral: ");
            double[] numbers = numbersIn(told);
            int t = (int) Math.round((numbers[0] + 0.1) * 250);
            SummaryStatistics paired = new SummaryStatistics();
            model.transformEach(views).forEach(own -> paired.addValue(own[0][t] - own[0][451 + t]));
            double error = paired.getStandardDeviation() / Math.sqrt(15);
            assertThat(numbers[1]).isCloseTo(paired.getMean(), withinPercentage(1));
            assertThat(numbers[2]).isCloseTo(paired.getMean() - error, withinPercentage(1));
            assertThat(numbers[3]).isCloseTo(paired.getMean() + error, withinPercentage(1));

            List<ComponentQuality> quality = model.diagnostics().componentQuality();
            assertThat(reader.texts(".rest .component"))
                    .hasSize(model.components() - model.diagnostics().sharedComponents());
            assertThat(reader.texts(".reason"))
                    .hasSize(quality.stream()
                            .mapToInt(one -> one.doubts().size())
                            .sum())
                    .noneMatch(reason -> reason.contains("verdict at the top"));
            assertThat(reader.labels("Noise of every subject"))
                    .contains("component 0")
                    .doesNotContain("component 19");
            assertThat(SavedFigures.checkAll(reader, folder))
                    .contains("component-0-difference-mean-se-of-15-subjects.svg", "delay-of-each-subject.svg");
            reader.checkOnA4();
        }
    }

    @Test
    void saysSoWhereTheGroupsMapMeansLittle() throws Exception {
        double[][][] arrays = Simulation.laplace(4, 1, 300, 5).sensors(200, 0.1).arrays();
        try (Views views = Views.copyOf(arrays)) {
            reader.open(Pages.write(FitOutputs.of(Shica.j().components(1).fit(views), views), folder), 1300);
        }
        assertThat(reader.texts(".component").get(0)).contains("the group's map means little");
    }

    @Test
    void longNamesAreNeitherCutOffNorSqueezeTheirChart() throws Exception {
        List<String> conditions = List.of(
                "face/famous people, seen for the first time",
                "face/unfamiliar people, repeated after a long delay in the second session");
        Timeline timeline = new Timeline(
                100,
                List.of(new Segment(0, 100, -0.2, conditions.get(0)), new Segment(1, 100, -0.2, conditions.get(1))),
                List.of(),
                List.of());
        try (Views plain = Simulation.laplace(14, 3, 200, 10).views();
                Views views = plain.describedBy(IntStream.range(0, 14)
                        .mapToObj(i -> plain.source(i)
                                .info()
                                .withName("MONTREAL-NEUROLOGICAL-" + i)
                                .withTimeline(timeline))
                        .toList())) {
            reader.open(Pages.write(FitOutputs.of(Shica.j().fit(views), views), folder), 1300);
        }
        assertThat(String.join(" ", reader.labels("Difference"))).contains(String.join(" − ", conditions));
        assertThat(reader.evaluate("probe.clipped()").strings("value")).isEmpty();
        String tallest = "Math.max(...[...document.querySelectorAll(`" + Reader.chart("What each subject shares")
                + " rect`)].map((bar) => bar.height.baseVal.value))";
        assertThat(reader.evaluate(tallest).number("value")).isGreaterThan(150);
    }

    private static void dragOverTheOverview(double from, double to, int samples) throws IOException {
        double[] dragged = {sampleAt(OVERVIEW, from), sampleAt(OVERVIEW, to)};
        reader.drag(OVERVIEW, from, to);
        assertThat(samplesInView()).containsExactly(dragged, within(samples / 200.0));
        assertThat(sampleAt(OVERVIEW, from)).as("the overview stays whole").isEqualTo(dragged[0]);
    }

    private static double[] numbersIn(String text) {
        return Pattern.compile("−?\\d[\\d.e-]*")
                .matcher(text)
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group().replace('−', '-')))
                .toArray();
    }

    private static double[] samplesInView() throws IOException {
        return new double[] {sampleAt(COURSE, 0.01), sampleAt(COURSE, 0.995)};
    }

    private static double sampleAt(String chart, double across) throws IOException {
        return Double.parseDouble(reader.hover(chart, across, 0.5).split("\\s", 3)[1]);
    }

    private Path pageOf(Simulation study) {
        try (Views views = study.views()) {
            return Pages.write(FitOutputs.of(Shica.j().fit(views), views), folder);
        }
    }

    /** Describes views as 4 × 5 × 6 voxels, with x running to the left. */
    private static List<ViewDescription> volumes(int views) {
        double[][] affine = {{-2, 0, 0, 4}, {0, 2, 0, -5}, {0, 0, 3, 0}, {0, 0, 0, 1}};
        Space grid = new Space.Voxels(
                new int[] {4, 5, 6}, affine, 4, IntStream.range(0, 120).toArray());
        return Collections.nCopies(
                views, new ViewDescription("volume", List.of(), "NIfTI", "", "float32", 0.5, "", grid));
    }

    private static int peakOf(double[][] maps) {
        return IntStream.range(0, maps.length)
                .boxed()
                .max(Comparator.comparingDouble(c -> Math.abs(maps[c][0])))
                .orElseThrow();
    }

    private static JsonObject drawnWithoutFault(Path page) throws IOException {
        return reader.open(page, 1300);
    }

    private static List<Finding> ofInput(List<String> warnings) {
        return warnings.stream()
                .map(text -> Finding.of(Finding.Code.INPUT, text))
                .toList();
    }
}
