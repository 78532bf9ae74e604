package org.shica.spark.internal.submit;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.shica.Diagnostics;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.Resources;
import org.shica.SharedModel;
import org.shica.formats.OutputFolder;
import org.shica.formats.Study;
import org.shica.internal.settings.Settings;
import org.shica.spark.internal.blocks.DistributedFit;
import org.shica.spark.internal.files.FileFit;
import org.shica.study.output.FitOutputs;

/** Does what {@code shica fit} does, with the same exit statuses, on Spark. */
public final class Main {
    private static final int DONE = 0;
    private static final int WRONG_INPUT = 2;
    private static final int NOT_CONVERGED = 3;

    private final Arguments arguments;
    private final PrintStream messages;
    private int status = DONE;

    private Main(Arguments arguments, PrintStream messages) {
        this.arguments = arguments;
        this.messages = messages;
    }

    public static void main(String[] words) {
        int status = run(System.err, words);
        // A cluster manager takes a driver that calls exit for one that failed.
        if (status != DONE) {
            System.exit(status);
        }
    }

    static int run(PrintStream messages, String... words) {
        try {
            Arguments arguments = Arguments.parse(words);
            if (arguments.has("help")) {
                System.out.print(Arguments.usage());
                return DONE;
            }
            return new Main(arguments, messages).fit();
        } catch (InvalidInputException | ResourceException wrong) {
            messages.println("error: " + wrong.getMessage());
            return WRONG_INPUT;
        }
    }

    /** Checks the options, the output folder and the files' headers before it asks for executors. */
    private int fit() {
        Settings settings = DistributedFit.supported(arguments.settings());
        List<String> formats = arguments.sourceFormats();
        try (OutputFolder out = FitOutputs.prepare(arguments.out(), arguments.has("overwrite"));
                Study study = Study.open(arguments.inputs(), arguments.readOptions());
                JavaSparkContext spark = new JavaSparkContext(configuration())) {
            study.notes().forEach(note -> tell("note: " + note));
            study.warnings().forEach(this::warn);
            DistributedFit fit = DistributedFit.start(spark, settings, Resources.defaults());
            FileFit.run(study, arguments.inputs(), arguments.readOptions(), fit, (model, sources) -> {
                FitOutputs.of(model, sources)
                        .study(study)
                        .warnings(study.warnings())
                        .report(!arguments.has("no-report"))
                        .maps(arguments.has("maps"))
                        .sourcesAsCsv(formats.contains("csv"))
                        .sourcesAsMat(formats.contains("mat"))
                        .writeTo(out);
                out.commit();
                summarise(model);
            });
        }
        return status;
    }

    private static SparkConf configuration() {
        return new SparkConf()
                .setIfMissing("spark.master", "local[*]")
                .setIfMissing("spark.app.name", "shica")
                .setIfMissing("spark.log.level", "WARN")
                .setIfMissing("spark.executorEnv.OPENBLAS_NUM_THREADS", "1");
    }

    private void summarise(SharedModel model) {
        Diagnostics fit = model.diagnostics();
        fit.warnings().forEach(this::warn);
        fit.backend().forEach((name, backend) -> {
            if (name.startsWith("executor ")) {
                tell(name + ": " + backend);
            }
        });
        tell(String.format(
                Locale.ROOT,
                "Fitted %s to %d views: %d components, %,d samples, %.2f s. The results are in %s.",
                model.settings().get("method"),
                model.views(),
                model.components(),
                fit.samples(),
                fit.seconds().get("total"),
                arguments.out()));
        status = arguments.has("strict") && !fit.converged() ? NOT_CONVERGED : DONE;
    }

    private void warn(String warning) {
        messages.println("warning: " + warning);
    }

    private void tell(String line) {
        if (!arguments.has("quiet")) {
            messages.println(line);
        }
    }
}
