package org.shica.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.shica.ComponentQuality;
import org.shica.Finding;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.Views;
import org.shica.internal.arithmetic.linalg.Matrix;

/** One session for all tests, on local[2] unless spark-submit names a master, and DataFrames made of arrays. */
final class Fixtures {
    private Fixtures() {}

    static SparkSession session() {
        SparkConf settings = new SparkConf()
                .setIfMissing("spark.master", "local[2]")
                .setAppName("shica tests")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1");
        return SparkSession.builder().config(settings).getOrCreate();
    }

    static JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(session().sparkContext());
    }

    /** The names have dots, as file names do. */
    static String[] names(int views) {
        return IntStream.range(0, views).mapToObj(i -> "sub." + i).toArray(String[]::new);
    }

    /** Returns a row for each sample: its time, and then each view's vector. */
    static List<Row> rows(double[][][] views) {
        List<Row> rows = new ArrayList<>();
        for (int t = 0; t < views[0][0].length; t++) {
            Object[] fields = new Object[1 + views.length];
            fields[0] = t;
            for (int i = 0; i < views.length; i++) {
                double[] sample = new double[views[i].length];
                for (int c = 0; c < sample.length; c++) {
                    sample[c] = views[i][c][t];
                }
                fields[1 + i] = t % 7 == 0 ? Vectors.dense(sample).toSparse() : Vectors.dense(sample);
            }
            rows.add(RowFactory.create(fields));
        }
        return rows;
    }

    static Dataset<Row> frame(double[][][] views, int partitions) {
        return frame(context().parallelize(rows(views), partitions), views.length);
    }

    static Dataset<Row> frame(JavaRDD<Row> rows, int views) {
        StructType schema = new StructType().add("time", DataTypes.IntegerType);
        for (String name : names(views)) {
            schema = schema.add(name, SQLDataTypes.VectorType());
        }
        return session().createDataFrame(rows, schema);
    }

    /** Returns a column of vectors as p × n, in the order of time. */
    static double[][] collect(Dataset<Row> rows, String column) {
        List<Row> all = rows.select("time", column).collectAsList();
        double[][] byTime = new double[all.size()][];
        all.forEach(row -> byTime[row.getInt(0)] = row.<Vector>getAs(1).toArray());
        return Matrix.of(byTime).transposed().toArrays();
    }

    static SharedModel fitHere(Shica method, double[][][] views) {
        try (Views data = Views.copyOf(views)) {
            return method.fit(data);
        }
    }

    static double[][] sources(SharedModel model, double[][][] views, int... from) {
        try (Views data = Views.copyOf(views)) {
            return model.transform(data, from);
        }
    }

    /** The same result: the loss to 1e-8 and the sources to 1e-3. */
    static void assertSameResult(SharedModel distributed, SharedModel local, double[][][] views) {
        assertSameFit(distributed, local);
        assertClose(sources(distributed, views), sources(local, views), 1e-3);
    }

    /** The same loss to 1e-8, and the same choices, findings and verdicts. */
    static void assertSameFit(SharedModel distributed, SharedModel local) {
        assertThat(distributed.settings()).isEqualTo(local.settings());
        assertThat(findings(distributed)).isEqualTo(findings(local));
        assertThat(verdicts(distributed)).isEqualTo(verdicts(local));
        assertThat(distributed.diagnostics().converged()).isTrue();
        assertThat(distributed.diagnostics().negativeLogLikelihood())
                .isCloseTo(local.diagnostics().negativeLogLikelihood(), within(1e-8));
    }

    /** Leaves out what tells of the machines and of a checkpoint. */
    private static List<Finding.Code> findings(SharedModel model) {
        return model.diagnostics().findings().stream()
                .map(Finding::code)
                .filter(code -> code != Finding.Code.SLOW_BACKEND && code != Finding.Code.RESUMED)
                .toList();
    }

    private static List<ComponentQuality.Verdict> verdicts(SharedModel model) {
        return model.diagnostics().componentQuality().stream()
                .map(ComponentQuality::verdict)
                .toList();
    }

    static void assertClose(double[][] actual, double[][] expected, double tolerance) {
        assertThat(actual).hasSameDimensionsAs(expected);
        for (int r = 0; r < actual.length; r++) {
            assertThat(actual[r]).containsExactly(expected[r], within(tolerance));
        }
    }
}
