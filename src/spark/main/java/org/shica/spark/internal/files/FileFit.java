package org.shica.spark.internal.files;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.fit.backend.RemoteExecutors;
import org.shica.internal.fit.backend.RemoteFit;
import org.shica.spark.internal.blocks.SparkScheduler;
import org.shica.study.output.FitOutputs;

/** Fits a study whose files the executors read, each subject's in a task of its own. */
public final class FileFit {
    private FileFit() {}

    /**
     * Fits a study that the driver has opened from these inputs.
     *
     * @param result takes the model, and its outputs, which can be written during the call
     */
    public static void run(
            Study study,
            List<Path> inputs,
            ReadOptions options,
            Shica method,
            JavaSparkContext spark,
            BiConsumer<SharedModel, FitOutputs> result) {
        RemoteExecutors views = new RemoteExecutors(
                study.sources(), List.copyOf(ViewFiles.of(study, inputs, options)), new SparkScheduler(spark));
        new RemoteFit(method.options(), method.resources(), method.checkpoint(), method.start())
                .fit(views, (model, training) -> result.accept(model, FitOutputs.of(model, training)));
    }
}
