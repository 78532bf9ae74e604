package org.shica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shica.Progress.Stage;

class ProgressTest {
    private static final int SAMPLES = 3_000;

    private final double[][][] arrays = Studies.paper("mixed", SAMPLES, 1).arrays();
    private final List<Progress> steps = new ArrayList<>();
    private final Resources listening = Resources.defaults().listener(ProgressListener.of(steps::add));

    @ParameterizedTest
    @CsvSource({"auto, ROTATION", "auto, LIKELIHOOD", "ml, LIKELIHOOD", "j, DIAGONALISATION", "mvica, ICA"})
    void eachSolverReportsItsDescent(String method, Stage stage) {
        Studies.fit(Shica.method(method).components(4).resources(listening), arrays);
        List<Progress> solver = of(stage);
        assertThat(solver).hasSizeGreaterThan(1).allSatisfy(step -> {
            assertThat(step.loss()).isFinite();
            assertThat(step.gradient()).isFinite().isPositive();
        });
        Progress first = solver.get(0);
        Progress second = solver.get(1);
        assertThat(second.done()).isEqualTo(first.done() + 1);
        assertThat(second.loss()).isLessThan(first.loss());
        assertThat(solver.get(solver.size() - 1).gradient()).isLessThan(first.gradient());
        assertThat(of(Stage.COVARIANCE)).isNotEmpty().allMatch(step -> Double.isNaN(step.loss()));
    }

    @Test
    void theLastGradientMeetsTheToleranceAndALambdaHearsTheSameSteps() {
        Shica shica = Shica.ml().tolerance(1e-5).threads(1);
        SharedModel model = Studies.fit(shica.resources(listening.threads(1)), arrays);
        Progress last = of(Stage.LIKELIHOOD).get(of(Stage.LIKELIHOOD).size() - 1);
        assertThat(last.gradient()).isLessThan(1e-5);
        assertThat(last.done()).isEqualTo(model.diagnostics().iterations());

        List<String> texts = new ArrayList<>();
        Studies.fit(shica.resources(shica.resources().listener((text, done, total) -> texts.add(text + done))), arrays);
        assertThat(texts)
                .isEqualTo(steps.stream().map(step -> step.text() + step.done()).toList());

        steps.clear();
        Studies.transform(model, arrays);
        assertThat(steps).isNotEmpty().allMatch(step -> step.stage() == Stage.OTHER);
    }

    @Test
    void theFlightRecorderSeesStagesPassesAndIterations(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("fit.jfr");
        try (Recording recording = new Recording()) {
            recording.start();
            Studies.fit(Shica.auto().components(4).precision(Precision.DOUBLE).resources(listening.threads(1)), arrays);
            recording.stop();
            recording.dump(file);
        }
        List<RecordedEvent> events = RecordingFile.readAllEvents(file);
        assertThat(named(events, "Stage"))
                .allMatch(event -> !event.getDuration().isZero())
                .extracting(event -> event.getString("stage"))
                .contains("COVARIANCE", "OPTIMISE", "ROTATION", "LIKELIHOOD");
        assertThat(named(events, "Pass"))
                .anyMatch(event -> event.getString("kind").equals("sum"))
                .filteredOn(event -> event.getString("kind").equals("gradient"))
                .hasSizeGreaterThanOrEqualTo(of(Stage.LIKELIHOOD).size())
                .anyMatch(event -> event.getLong("bytes") == 8L * 5 * 4 * SAMPLES)
                .allMatch(event -> event.getLong("nativeBytes") >= 8L * 5 * 4 * SAMPLES);
        for (Stage stage : List.of(Stage.ROTATION, Stage.LIKELIHOOD)) {
            assertThat(named(events, "Iteration").stream()
                            .filter(event -> event.getString("stage").equals(stage.name()))
                            .mapToDouble(event -> event.getDouble("loss"))
                            .toArray())
                    .isNotEmpty()
                    .contains(of(stage).stream().mapToDouble(Progress::loss).toArray(), within(0.0));
        }
    }

    private List<Progress> of(Stage stage) {
        return steps.stream().filter(step -> step.stage() == stage).toList();
    }

    private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
        return events.stream()
                .filter(event -> event.getEventType().getName().equals("org.shica." + name))
                .toList();
    }
}
