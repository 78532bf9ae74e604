package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.spark.Fixtures.assertClose;
import static org.shica.spark.Fixtures.assertSameResult;
import static org.shica.spark.Fixtures.context;
import static org.shica.spark.Fixtures.fitHere;
import static org.shica.spark.Fixtures.frame;
import static org.shica.spark.Fixtures.names;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.CancelledException;
import org.shica.Density;
import org.shica.Finding;
import org.shica.InvalidInputException;
import org.shica.Precision;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.kernel.Prior;
import org.shica.internal.arithmetic.linalg.Matrix;
import org.shica.internal.arithmetic.linalg.Vectors;
import org.shica.internal.arithmetic.runtime.Stopwatch;
import org.shica.internal.arithmetic.runtime.Workers;
import org.shica.internal.data.Stretches;
import org.shica.internal.data.pass.PassMeans;
import org.shica.internal.data.pass.PosteriorResponse;
import org.shica.internal.data.rows.LocalExecutors;
import org.shica.internal.fit.backend.RemoteRows;
import org.shica.internal.plan.Plan;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.PcaReducer;
import org.shica.internal.reduction.Reduced;
import org.shica.internal.reduction.whitened.ReducedData;
import org.shica.internal.reduction.whitened.SampleData;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.rows.RowFit;

/** However the rows are spread, the result is the local engine's. */
@NeedsSpark
class PartitioningTest {
    private static final double[][][] VIEWS =
            Simulation.laplace(4, 3, 2_003, 1).sensors(5, 0.1).arrays();

    /** 35 partitions take two levels of the tree. */
    @ParameterizedTest
    @ValueSource(ints = {1, 35})
    void aPassGivesTheLocalStatisticsAndTheSameBitsEachTime(int partitions) {
        Settings settings = Settings.DEFAULTS.with("components", "3").with(Settings.PRECISION, Precision.DOUBLE);
        RowFit table = new RowFit(frame(VIEWS, partitions), List.of(names(4)));
        Reduced summed = table.sums().reduce(table.heads(), settings);
        Workers workers = new Workers(Resources.defaults());
        try (Views views = Views.copyOf(VIEWS)) {
            LocalExecutors here = new LocalExecutors(views.sources(), workers);
            Plan plan = Plan.of(here.infos(), settings, here.placement(), false);
            Reduced reduced = new PcaReducer().reduce(here, plan, workers);
            SampleData.Keeper keeper = (single, owner) ->
                    new RemoteRows(owner.own(table.whitened(summed, single)), 4 * 3, Stretches.of(0, summed.samples()));
            try (SampleData spread = SampleData.of(summed, keeper, plan.passes(), workers, new Stopwatch());
                    SampleData sampled = SampleData.of(reduced, here, plan.passes(), workers, new Stopwatch())) {
                double[][] expected = pass(sampled);
                double[][] first = pass(spread);
                for (int part = 0; part < expected.length; part++) {
                    double tolerance = 1e-10 * Vectors.maxAbs(expected[part]);
                    assertClose(new double[][] {first[part]}, new double[][] {expected[part]}, tolerance);
                }
                assertThat(pass(spread)).isDeepEqualTo(first);
            }
        }
    }

    @Test
    void shuffledRowsInUnevenAndEmptyPartitionsGiveTheLocalFit() {
        List<Row> rows = Fixtures.rows(VIEWS);
        Collections.shuffle(rows, new Random(0));
        JavaRDD<Row> empty = context().parallelize(List.of(), 1);
        JavaRDD<Row> uneven = empty.union(context().parallelize(rows.subList(0, 1), 1))
                .union(empty)
                .union(context().parallelize(rows.subList(1, rows.size()), 1));
        SharedModel model = new SharedIca()
                .setInputCols(names(4))
                .setComponents(3)
                .fit(frame(uneven, 4))
                .sharedModel();

        assertSameResult(model, fitHere(Shica.ml().components(3), VIEWS), VIEWS);
        assertThat(context().getPersistentRDDs()).as("what the fit cached").isEmpty();
    }

    @Test
    void aTableResumesFromTheCheckpointOfALocalFitAndLearnsDensities(@TempDir Path folder) {
        Path file = folder.resolve("fit.checkpoint");
        Shica method = Shica.ml().components(3).density(Density.ADAPTIVE);
        AtomicBoolean late = new AtomicBoolean();
        Resources interrupted = Resources.defaults()
                .listener((stage, done, total) -> late.set(stage.contains("densities")))
                .cancelWhen(late::get);
        System.setProperty("shica.checkpoint.millis", "0");
        try {
            assertThatThrownBy(() -> fitHere(method.checkpoint(file).resources(interrupted), VIEWS))
                    .isInstanceOf(CancelledException.class);
        } finally {
            System.clearProperty("shica.checkpoint.millis");
        }

        SharedModel model = new SharedIca()
                .setInputCols(names(4))
                .setComponents(3)
                .setOptions("density=adaptive")
                .setCheckpoint(file.toString())
                .fit(frame(VIEWS, 2))
                .sharedModel();

        assertThat(model.diagnostics().findings()).extracting(Finding::code).contains(Finding.Code.RESUMED);
        assertSameResult(model, fitHere(method, VIEWS), VIEWS);
        assertThat(file).doesNotExist();
    }

    @Test
    void manyViewsAreFittedWithoutTheirJointCovariance() {
        double[][][] views = Simulation.gaussian(66, 2, 400, 2).sensors(8, 0.01).arrays();
        SharedIca estimator =
                new SharedIca().setInputCols(names(66)).setMethod("j").setComponents(2);
        SharedModel model =
                estimator.setOptions("eigensolver=partial").fit(frame(views, 2)).sharedModel();

        assertThat(model.diagnostics().backend()).containsEntry("eigensolver", "partial");
        assertSameResult(model, fitHere(Shica.j().components(2).option("eigensolver", "partial"), views), views);

        views[65] = views[3];
        Dataset<Row> twice = frame(views, 2);
        assertThatThrownBy(() -> estimator.fit(twice))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("sub.3 and sub.65 hold the same recording");
    }

    private static double[][] pass(ReducedData data) {
        Matrix operator = Matrix.of(3, 12, (a, j) -> Math.sin(1 + 3 * a + j * j));
        Matrix precision = Matrix.of(4, 3, (i, a) -> 1 + i + a);
        PassMeans means = data.run(
                operator, new PosteriorResponse(Collections.nCopies(3, Prior.PAPER), precision, data.presence()));
        return new double[][] {means.cross().data(), means.statistics()};
    }
}
