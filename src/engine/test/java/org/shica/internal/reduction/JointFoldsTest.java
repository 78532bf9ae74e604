package org.shica.internal.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.shica.Reduction;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Timeline.Span;
import org.shica.ViewSource;
import org.shica.Views;
import org.shica.internal.arithmetic.runtime.Owner;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Folds;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.rows.Executors;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.data.rows.StackedRows;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.simulation.Amari;
import org.shica.simulation.Simulation;

class JointFoldsTest {
    private static final Workers WORKERS = new Workers(Resources.defaults());

    @Test
    void oneReadGivesTheSumsOfTheRowsWhetherThoseAreKeptOrStreamed() {
        double[][][] arrays = Simulation.laplace(4, 2, 9_001, 1).sensors(5, 0.5).arrays();
        Arrays.fill(arrays[2][1], 7);
        Arrays.setAll(arrays[3][0], t -> 1e4 + 3 * arrays[3][0][t]);
        int[] used = {0, 2, 3};
        try (Views views = Views.copyOf(arrays);
                Owner owner = new Owner()) {
            JointFolds joint = JointFolds.of(
                            views.sources(),
                            new Folds(views.samples()).spans(),
                            false,
                            plan(views).settings(),
                            WORKERS)
                    .orElseThrow();
            Executors some = new LocalExecutors(views.sources(), WORKERS).only(used);
            List<Executors.Band> bands = Arrays.stream(used)
                    .mapToObj(i -> ChannelRows.band(joint.spectra().get(i).scaling()))
                    .toList();
            Span fold = new Folds(9_001).span(2);
            double[] expected = joint.sums(2, used).block(0, 0, 14, 14).data();

            for (StackedRows rows :
                    List.of(some.stack("", bands, 256, false, owner), some.stream("", bands, 256, false, owner))) {
                assertThat(rows.select(Stretches.of(fold.from(), fold.to()))
                                .gram(WORKERS)
                                .data())
                        .containsExactly(expected, within(1e-7));
            }
        }
    }

    @Test
    void aLongStudyIsFittedAlikeInOneReadAndInTwo() {
        Simulation study = Simulation.laplace(4, 3, 300_000, 2).sensors(15, 0.5);
        double[][][] arrays = study.arrays();
        try (Views whole = Views.copyOf(arrays)) {
            SharedModel once = Shica.auto().components(3).fit(whole);
            arrays[0][0][17] = Double.NaN;
            try (Views gapped = Views.copyOf(arrays)) {
                SharedModel twice =
                        Shica.auto().components(3).allowMissing(true).fit(gapped);

                assertThat(Amari.distance(once, study)).isLessThan(1e-3);
                assertThat(twice.noiseVariance()[1]).containsExactly(once.noiseVariance()[1], within(0.01));
            }
        }
    }

    private static Plan plan(Views views) {
        return Plan.of(
                views.sources().stream().map(ViewSource::info).toList(),
                Settings.DEFAULTS.with(Settings.REDUCE, Reduction.SHARED),
                Plan.Placement.MEMORY,
                false);
    }
}
