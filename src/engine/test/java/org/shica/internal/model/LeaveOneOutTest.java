package org.shica.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.simulation.Simulation;

class LeaveOneOutTest {
    /** The first view lacks a stretch, so the others' precision changes within the held-out part. */
    @ParameterizedTest
    @ValueSource(strings = {"ml", "j", "mcca"})
    void itScoresWhatPredictGives(String method) {
        double[][][] arrays = Simulation.mixed(4, 3, 900, 2).sensors(6, 0.3).arrays();
        Arrays.fill(arrays[0][2], 700, 740, Double.NaN);
        try (Views all = Views.copyOf(arrays)) {
            SharedModel model =
                    Shica.method(method).components(3).allowMissing(true).fit(all.slice(0, 600));
            ModelState state = FittedModel.stateOf(model);
            Views heldOut = all.slice(600, 900);
            List<PredictionError> errors = PredictionError.forEachView(state);

            LeaveOneOut.run(
                    state,
                    heldOut.sources(),
                    new Workers(Resources.defaults()),
                    stretch -> errors.get(stretch.view()).add(stretch));

            for (int view = 0; view < 4; view++) {
                double[][] predicted = model.predict(heldOut, view);
                double r2 = 0;
                for (int c = 0; c < 6; c++) {
                    double error = 0;
                    double total = 0;
                    for (int t = 0; t < 300; t++) {
                        if (!Double.isNaN(arrays[view][2][600 + t])) {
                            error += Math.pow(arrays[view][c][600 + t] - predicted[c][t], 2);
                            total += Math.pow(arrays[view][c][600 + t] - model.mean(view)[c], 2);
                        }
                    }
                    r2 += (1 - error / total) / 6;
                }
                assertThat(errors.get(view).r2(state.view(view).mixing())).isCloseTo(r2, within(1e-9));
            }
        }
    }

    @Test
    void someOfTheViewsKeepTheirIndicesInTheModel() {
        Views all = Simulation.mixed(4, 2, 500, 2).views();
        Views named = all.describedBy(IntStream.range(0, 4)
                .mapToObj(i -> all.source(i).info().withName("sub-" + i))
                .toList());
        try (all) {
            ModelState state = FittedModel.stateOf(Shica.j().fit(named));
            Set<Integer> visited = new ConcurrentSkipListSet<>();
            LeaveOneOut.run(
                    state,
                    named.select(3, 2).sources(),
                    new Workers(Resources.defaults()),
                    stretch -> visited.add(stretch.view()));
            assertThat(visited).containsExactly(2, 3);
        }
    }

    @Test
    void aViewThatCleaningEmptiesSitsTheFoldOut() {
        try (Views all = Simulation.mixed(4, 2, 500, 2).views()) {
            Views gapped = all.describedBy(IntStream.range(0, 4)
                    .mapToObj(i -> all.source(i)
                            .info()
                            .withTimeline(all.source(i)
                                    .info()
                                    .timeline()
                                    .alsoMissing(List.of(new Timeline.Span(0, i == 0 ? 98 : 0)))))
                    .toList());
            ModelState state =
                    FittedModel.stateOf(Shica.j().option("detrend", "2").fit(gapped.slice(100, 500)));
            Workers workers = new Workers(Resources.defaults());
            int[] unknown = new int[4];
            LeaveOneOut.run(
                    state,
                    gapped.slice(0, 100).sources(),
                    workers,
                    stretch -> unknown[stretch.view()] = stretch.unknown().cardinality());
            assertThat(unknown).containsExactly(100, 0, 0, 0);
            assertThatThrownBy(
                            () -> LeaveOneOut.run(state, gapped.slice(97, 100).sources(), workers, stretch -> {}))
                    .hasMessageContaining("Cleaning leaves nothing");
        }
    }
}
