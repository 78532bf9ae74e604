package org.shica.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.shica.SharedModel;
import org.shica.Shica;
import org.shica.SourceSink;
import org.shica.Views;
import org.shica.cli.internal.Console;
import org.shica.formats.ReadOptions;
import org.shica.formats.Study;
import org.shica.internal.fit.Fit;
import org.shica.study.output.FitOutputs;
import picocli.CommandLine;

/** Where {@code shica fit} does its work. Spark's command is the same command with another back end. */
public interface FitBackend {
    /**
     * One fit, as the command line asks for it.
     *
     * @param method with its options, resources and checkpoint
     * @param study opened from the inputs with the options for reading
     */
    record Job(Shica method, Study study, List<Path> inputs, ReadOptions reading) {}

    /** Runs the command with these arguments, which do not include the word "fit", and returns its exit status. */
    static int run(
            FitBackend backend, String commandName, PrintWriter help, PrintWriter messages, String... arguments) {
        CommandLine parser = Commands.styled(new CommandLine(new FitCommand(backend)).setCommandName(commandName));
        return Commands.run(parser.setOut(help), new Console(messages, messages, false), arguments);
    }

    /** Fits on this machine, and hands over the model with what feeds a sink its sources during that call. */
    static void here(Shica method, Views views, BiConsumer<SharedModel, Consumer<SourceSink>> result) {
        Fit.of(
                views,
                new Fit.Request(method.options(), method.resources(), method.checkpoint(), method.start()),
                result);
    }

    /** Returns a path of the user's as it must be opened. */
    default Path locate(Path path) {
        return path;
    }

    /** Fits, and hands over the model and its outputs, which can be written during that call. */
    void fit(Job job, BiConsumer<SharedModel, FitOutputs> result);
}
