package org.shica.spark.internal.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.InvalidInputException;
import org.shica.SharedModel;
import org.shica.cli.FitBackend;
import org.shica.spark.internal.files.FileFit;
import org.shica.study.output.FitOutputs;

/** {@code shica fit}, with Spark as its back end. */
public final class Main implements FitBackend {
    private Main() {}

    public static void main(String[] words) {
        int status = run(new PrintWriter(System.err, true, UTF_8), words);
        // A cluster manager takes a driver that calls exit for one that failed.
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(PrintWriter messages, String... words) {
        return FitBackend.run(
                new Main(), "spark-submit shica-spark.jar", new PrintWriter(System.out, true, UTF_8), messages, words);
    }

    /** Executors work in other folders than the driver does. */
    @Override
    public Path locate(Path path) {
        if (path.toString().matches("[a-zA-Z][a-zA-Z0-9+.-]+:/.*")) {
            throw new InvalidInputException(path + " is a URL. Give a path on a file system that every machine has"
                    + " mounted, or read the data into a DataFrame and use org.shica.spark.SharedIca.");
        }
        return path.toAbsolutePath();
    }

    @Override
    public void fit(Job job, BiConsumer<SharedModel, FitOutputs> result) {
        SparkConf configuration = new SparkConf()
                .setIfMissing("spark.master", "local[*]")
                .setIfMissing("spark.app.name", "shica")
                .setIfMissing("spark.log.level", "WARN")
                .setIfMissing("spark.executorEnv.OPENBLAS_NUM_THREADS", "1");
        try (JavaSparkContext spark = new JavaSparkContext(configuration)) {
            FileFit.run(job.study(), job.inputs(), job.reading(), job.method(), spark, result);
        }
    }
}
