package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.spark.Fixtures.assertClose;
import static org.shica.spark.Fixtures.assertSameResult;
import static org.shica.spark.Fixtures.collect;
import static org.shica.spark.Fixtures.fitHere;
import static org.shica.spark.Fixtures.frame;
import static org.shica.spark.Fixtures.names;
import static org.shica.spark.Fixtures.sources;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.formats.ModelFile;
import org.shica.simulation.Simulation;

@NeedsSpark
class PipelineTest {
    private static final double[][][] VIEWS =
            Simulation.gaussian(4, 3, 4_500, 3).arrays();

    @Test
    void aPipelineAndItsModelSurviveSavingAndLoading(@TempDir Path folder) throws IOException {
        Dataset<Row> rows = frame(VIEWS, 1);
        SharedIca estimator = new SharedIca()
                .setInputCols(names(4))
                .setOutputCol("shared")
                .setMethod("j")
                .setOptions("standardize=channel");
        new Pipeline().setStages(new PipelineStage[] {estimator}).save(folder + "/pipeline");
        Pipeline.load(folder + "/pipeline").fit(rows).save(folder + "/model");
        PipelineModel loaded = PipelineModel.load(folder + "/model");

        SharedModel model = ((SharedIcaModel) loaded.stages()[0]).sharedModel();
        assertThat(model.settings()).containsEntry("method", "j").containsEntry("standardize", "channel");
        assertSameResult(model, fitHere(Shica.j().option("standardize", "channel"), VIEWS), VIEWS);
        assertClose(collect(loaded.transform(rows), "shared"), sources(model, VIEWS), 1e-12);

        Path stage = folder.resolve("model/stages/0_" + estimator.uid());
        assertThat(ModelFile.load(stage).unmixing(2)).isDeepEqualTo(model.unmixing(2));
    }

    @Test
    void anEngineModelTransformsRowsFromAnySubsetOfItsViews() {
        SharedModel model = fitHere(Shica.ml(), VIEWS);
        SharedIcaModel stage =
                SharedIcaModel.of(model).setInputCols("sub.3", "sub.1").setViews(3, 1);

        Dataset<Row> result =
                stage.copy(ParamMap.empty()).transform(frame(VIEWS, 3).drop("sub.0"));

        assertThat(result.columns()).containsExactly("time", "sub.1", "sub.2", "sub.3", "sources");
        assertClose(collect(result, "sources"), sources(model, VIEWS, 3, 1), 1e-12);
    }

    @Test
    void paramsOfOneFitOverrideTheEstimators() {
        double[][][] views = Arrays.copyOf(VIEWS, 4);
        views[1] = new double[3][VIEWS[0][0].length];
        SharedIca estimator = new SharedIca().setInputCols(names(4)).setOptions("skip-bad-views=true", "components=3");
        Dataset<Row> rows = frame(views, 2);

        SharedIcaModel stage = estimator.fit(
                rows, estimator.method().w("j"), estimator.components().w(2));

        assertThat(stage.sharedModel().components()).isEqualTo(2);
        assertThat(stage.sharedModel().diagnostics().findings())
                .extracting(Finding::text)
                .anyMatch(line -> line.startsWith("sub.1 has no"));
        assertClose(collect(stage.transform(rows), "sources"), sources(stage.sharedModel(), views), 1e-12);
        assertThat(estimator.isSet(estimator.components())).isFalse();
    }
}
