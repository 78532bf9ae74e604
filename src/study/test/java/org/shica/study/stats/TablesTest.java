package org.shica.study.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.Views;
import org.shica.simulation.Simulation;

class TablesTest {
    private static final Timeline TWO_RUNS = Timeline.ofRuns(List.of(4L, 4L)).withSamplingRate(0.5);

    private final List<String> remarks = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void readsRegressorsWithoutAnIndexAndWithGaps() throws IOException {
        List<Regressor> read = Regressor.read(table(",loud,fast\n0,1.5,n/a\n1,-2e-3,4\n"), 2);
        assertThat(read).extracting(Regressor::name).containsExactly("loud", "fast");
        assertThat(read.get(0).values()).containsExactly(1.5, -0.002);
        assertThat(read.get(1).values()).containsExactly(Double.NaN, 4);
    }

    @Test
    void refusesRegressorsThatDoNotFit() {
        assertThatThrownBy(() -> Regressor.read(table("1,2\n3,4\n"), 2))
                .hasMessageContaining("1 rows under its header");
        assertThatThrownBy(() -> Regressor.read(table("a,b\n1,2\n3,x\n"), 2)).hasMessageContaining("line 3");
        assertThatThrownBy(() -> Regressor.read(table("a,a\n1,2\n"), 1)).hasMessageContaining("two columns");
    }

    @Test
    void placesEventsBetweenSamplesAndWithinTheirRun() throws IOException {
        List<Regressor> read = events("onset\tduration\ttrial_type\trun\n3\t20\tspeech\t1\n2.5\tn/a\tflash\t2\n");
        assertThat(read).extracting(Regressor::name).containsExactly("flash", "speech");
        assertThat(read.get(0).values()).containsExactly(0, 0, 0, 0, 0, 0.75, 0.25, 0);
        assertThat(read.get(1).values()).containsExactly(0, 0, 1, 1, 0, 0, 0, 0);
        assertThat(remarks).isEmpty();
    }

    @Test
    void saysHowItTookEventsThatNameNoRun() throws IOException {
        assertThat(events("onset\n2\n").get(0).values()).containsExactly(0, 1, 0, 0, 0, 1, 0, 0);
        assertThat(events("onset\n2\n12\n").get(0).values()).containsExactly(0, 1, 0, 0, 0, 0, 1, 0);
        assertThat(remarks.get(0)).endsWith("hold for every run.");
        assertThat(remarks.get(1)).endsWith("count through all runs.");
        assertThat(events("onset\n2\n9\n").get(0).values()).containsExactly(0, 1, 0, 0, 0, 1, 0, 0);
        assertThat(remarks.get(2)).contains("hold for every run", "from 8 s on were left out");
        assertThatThrownBy(() -> events("onset\n2000\n")).hasMessageContaining("in seconds");
        assertThatThrownBy(() -> events("onset\trun\n2\t0\n")).hasMessageContaining("a run from 1 to 2");
    }

    @Test
    void warnsOfEventsThatDifferBetweenViews() {
        try (Views views = Simulation.laplace(2, 2, 8, 1).views()) {
            List<Regressor> read = Events.of(
                    views.describedBy(IntStream.range(0, 2)
                            .mapToObj(i -> views.source(i)
                                    .info()
                                    .withTimeline(TWO_RUNS.withEvents(List.of(
                                            new Timeline.Event("key", i, 0), new Timeline.Event("tone", 6, 0)))))
                            .toList()),
                    remarks::add,
                    remarks::add);
            assertThat(read.get(0).values()).startsWith(0.5, 0.5, 0);
            assertThat(remarks).singleElement().asString().startsWith("The events key differ");
        }
    }

    @Test
    void matchesParticipantsByNameAndNotByOrder() throws IOException {
        List<String> names = List.of("sub-10_run-1.npy", "sub-1_run-10.npy", "s2.csv");
        try (Views views = Simulation.laplace(3, 2, 100, 1).views()) {
            SharedModel model = Shica.j()
                    .fit(views.describedBy(IntStream.range(0, 3)
                            .mapToObj(i -> views.source(i).info().withName(names.get(i)))
                            .toList()));
            Path file = table("age\tparticipant_id\n20\t1\nn/a\ts2\n30\tsub-10\n40\tsub-11\n");
            assertThat(Covariate.read(file, "age", model).values()).containsExactly("30", "20", "");
            assertThatThrownBy(() -> Covariate.read(file, "sex", model, remarks::add))
                    .hasMessageContaining("Its columns are age, participant_id");
            assertThatThrownBy(() -> Covariate.read(table("id\tage\nsub-10\t3\n"), "age", model, remarks::add))
                    .hasMessageContaining("no row for sub-1_run-10.npy");

            Path typed = table("My study\nParticipant ID;Age;Group\nSUB-10;30,5;Caf\u00e9\n1;20;CAFE\u0301\nS2;;tea\n");
            assertThat(Covariate.read(typed, "age", model, remarks::add).values())
                    .containsExactly("30.5", "20", "");
            assertThat(Covariate.read(typed, "group", model, remarks::add).values())
                    .containsExactly("Caf\u00e9", "Caf\u00e9", "tea");
            assertThat(remarks).singleElement().asString().contains("column group", "differ only in case");
            for (String stray : List.of("unknown", "-", "89+")) {
                Path ages = table("id\tage\nsub-10\t30\n1\t" + stray + "\ns2\t41\n");
                assertThatThrownBy(() -> Covariate.read(ages, "age", model, remarks::add))
                        .hasMessageContaining("line 3: \"" + stray + "\" under age is not a number");
            }
        }
    }

    private List<Regressor> events(String text) throws IOException {
        return Events.read(table(text), TWO_RUNS, remarks::add);
    }

    private Path table(String text) throws IOException {
        return Files.writeString(folder.resolve("table.txt"), text);
    }
}
