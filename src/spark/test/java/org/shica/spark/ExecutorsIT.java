package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shica.spark.Fixtures.assertSameResult;
import static org.shica.spark.Fixtures.context;
import static org.shica.spark.Fixtures.fitHere;
import static org.shica.spark.Fixtures.frame;
import static org.shica.spark.Fixtures.names;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.rows.RowFit;
import scala.Tuple2;

/** Needs two executor JVMs on this machine that have not loaded the natives yet. The script ci runs it first. */
@Order(1)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ExecutorsIT {
    private static final double[][][] VIEWS = Simulation.laplace(4, 3, 3_000, 9).arrays();

    @Test
    @Order(1)
    void executorsThatUnpackTheNativesTogetherEachReportTheirBackEnd() {
        assertThat(context().getConf().get("spark.executor.extraJavaOptions")).contains("javacpp.cachedir=");
        String cache =
                context().getConf().get("spark.executor.extraJavaOptions").replaceAll(".*cachedir=(\\S+).*", "$1");
        assertThat(Path.of(cache)).doesNotExist();

        SharedModel model =
                new SharedIca().setInputCols(names(4)).fit(frame(VIEWS, 2)).sharedModel();

        assertThat(Path.of(cache)).isDirectoryRecursivelyContaining("glob:**openblas*");
        assertThat(model.diagnostics().backend().entrySet())
                .filteredOn(entry -> entry.getKey().startsWith("executor "))
                .as("the first two executors, neither replaced after a crash")
                .extracting(Map.Entry::getKey)
                .containsExactlyInAnyOrder("executor 0", "executor 1");
        for (String executor : List.of("executor 0", "executor 1")) {
            assertThat(model.diagnostics().backend().get(executor)).matches("OpenBLAS, vector_bits [1-9].*");
        }
        assertSameResult(model, fitHere(Shica.ml(), VIEWS), VIEWS);
    }

    @Test
    @Order(2)
    void aFitSurvivesTheDeathOfAnExecutorThatHoldsItsBlocks() {
        List<ProcessHandle> killed = new ArrayList<>();
        Resources saboteur = Resources.defaults().listener((stage, done, total) -> {
            if (stage.contains("likelihood") && done >= 2 && killed.isEmpty()) {
                ProcessHandle victim = holderOfTheFirstPartition();
                victim.destroyForcibly();
                killed.add(victim);
            }
        });

        SharedModel survivor = fit(saboteur);

        assertThat(killed).singleElement().matches(victim -> !victim.isAlive());
        assertThat(survivor.diagnostics().iterations()).isGreaterThan(3);
        assertThat(survivor.unmixing(1)).isDeepEqualTo(fit(Resources.defaults()).unmixing(1));
        assertSameResult(survivor, fitHere(Shica.ml(), VIEWS), VIEWS);
    }

    private static SharedModel fit(Resources driver) {
        return new RowFit(frame(VIEWS, 2), List.of(names(4))).model(Shica.ml().resources(driver));
    }

    private static ProcessHandle holderOfTheFirstPartition() {
        int cached = Collections.max(context().getPersistentRDDs().keySet());
        String holder = SparkEnv.get()
                .blockManager()
                .master()
                .getLocations(new RDDBlockId(cached, 0))
                .head()
                .executorId();
        Map<String, Long> processes = context()
                .parallelize(Collections.nCopies(8, 0), 8)
                .mapToPair(any -> new Tuple2<>(
                        SparkEnv.get().executorId(), ProcessHandle.current().pid()))
                .collectAsMap();
        assertThat(processes)
                .containsKey(holder)
                .doesNotContainValue(ProcessHandle.current().pid());
        return ProcessHandle.of(processes.get(holder)).orElseThrow();
    }
}
