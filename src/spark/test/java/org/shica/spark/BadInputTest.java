package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shica.spark.Fixtures.context;
import static org.shica.spark.Fixtures.frame;
import static org.shica.spark.Fixtures.names;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.shica.InvalidInputException;
import org.shica.Shica;
import org.shica.internal.plan.Settings;
import org.shica.internal.reduction.Reduced;
import org.shica.simulation.Simulation;
import org.shica.spark.internal.rows.RowFit;

@NeedsSpark
class BadInputTest {
    private static final double[][][] VIEWS = Simulation.laplace(3, 2, 400, 4).arrays();

    static Stream<Arguments> badVectors() {
        return Stream.of(
                Arguments.of(null, "holds a null"),
                Arguments.of(Vectors.dense(1, 2, 3), "holds a vector of 3 channels, but its first row has 2"),
                Arguments.of(Vectors.dense(1, Double.NaN), "holds NaN in channel 1"),
                Arguments.of(Vectors.dense(Double.NEGATIVE_INFINITY, 1), "holds -Infinity in channel 0"));
    }

    @ParameterizedTest
    @MethodSource("badVectors")
    void aBadRowIsRefusedByItsColumn(Vector bad, String cause) {
        assertRefused(() -> estimator().fit(spoiled(bad)), "Column \"sub.1\" " + cause);
    }

    @Test
    void aModelNamesTheColumnOfABadRow() {
        SharedIcaModel model =
                SharedIcaModel.of(Fixtures.fitHere(Shica.j(), VIEWS)).setInputCols(names(3));
        assertThatThrownBy(
                        () -> model.transform(spoiled(Vectors.dense(1, 2, 3))).collectAsList())
                .hasStackTraceContaining("Column \"sub.1\" holds a vector of 3 channels, but the model has 2");
        assertRefused(() -> model.setViews(0, 2).transform(frame(VIEWS, 1)), "3 columns, but 2 views");
    }

    @Test
    void wrongColumnsAndOptionsAreRefused() {
        Dataset<Row> rows = frame(VIEWS, 1);
        assertRefused(() -> new SharedIca().fit(rows), "inputCols is not set");
        assertRefused(() -> estimator().setInputCols("sub.0").fit(rows), "at least two views");
        assertRefused(() -> estimator().setInputCols("sub.0", "zoe").fit(rows), "no column \"zoe\"");
        assertRefused(() -> estimator().setInputCols("sub.0", "time").fit(rows), "\"time\" has the type int");
        assertRefused(() -> estimator().setInputCols("sub.0", "sub.0").fit(rows), "\"sub.0\" is in inputCols twice");
        assertRefused(() -> estimator().setOutputCol("time").fit(rows), "\"time\" exists already");
        assertRefused(() -> estimator().setOptions("bootstrap=9").fit(rows), "'bootstrap=9' needs all the samples");
        assertRefused(() -> estimator().setMethod("pooled").fit(rows), "'method=pooled' needs all the samples");
        assertRefused(() -> estimator().setCheckpoint("absent/fit.checkpoint").fit(rows), "cannot be written");
        assertRefused(() -> estimator().setOptions("seed").fit(rows), "name=value");
        assertRefused(() -> estimator().setComponents(3).fit(rows), "sub.0 has rank 2");
        assertRefused(() -> estimator().fit(frame(context().<Row>emptyRDD(), 3)), "no rows");
    }

    @Test
    void rowsThatChangeDuringAFitAreRefused(@TempDir Path folder) throws IOException {
        String marker = folder.resolve("changed").toString();
        JavaRDD<Row> fickle = context()
                .parallelize(Fixtures.rows(VIEWS), 2)
                .filter(row -> row.getInt(0) != 7 || !Files.exists(Path.of(marker)));
        RowFit table = new RowFit(frame(fickle, 3), List.of(names(3)));
        Reduced reduced = table.sums().reduce(table.heads(), Settings.DEFAULTS);
        Files.createFile(Path.of(marker));
        assertRefused(() -> table.whitened(reduced, false), "had 400 rows when they were first read, and now have 399");
    }

    private static SharedIca estimator() {
        return new SharedIca().setInputCols(names(3));
    }

    private static Dataset<Row> spoiled(Vector bad) {
        List<Row> rows = Fixtures.rows(VIEWS);
        rows.set(
                333,
                RowFactory.create(333, rows.get(333).get(1), bad, rows.get(333).get(3)));
        return frame(context().parallelize(rows, 2), 3);
    }

    private static void assertRefused(ThrowingCallable call, String message) {
        assertThatThrownBy(call).isInstanceOf(InvalidInputException.class).hasMessageContaining(message);
    }
}
