package org.shica.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shica.Finding;
import org.shica.Option;
import org.shica.Shica;
import org.shica.ShicaException;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.ConsoleLoggers;
import org.shica.cli.internal.worker.Call;
import org.shica.cli.internal.worker.Server;
import org.shica.formats.ReadOptions;
import org.shica.formats.internal.json.Json;
import picocli.CommandLine.Command;

@Command(hidden = true, description = "Serve pyshica over standard input and output.")
final class WorkerCommand extends Subcommand {
    /** What libraries log, such as that a fast path is off. It goes out with the next result. */
    private final Console log =
            new Console(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), false);

    private int passedOn;

    @Override
    int run(Console console) {
        PrintStream replies = System.out;
        System.setOut(System.err);
        ConsoleLoggers.sendTo(log);
        new Server(replies, this::answer, WorkerCommand::describe).serve(System.in);
        return ExitStatus.DONE;
    }

    private Map<String, @Nullable Object> answer(Call call) {
        String operation = call.request().string("operation");
        Map<String, @Nullable Object> result = switch (operation) {
            case "options" -> options();
            case "count" -> new WorkerModels(call).count();
            case "fit" -> new WorkerModels(call).fit();
            case "load" -> new WorkerModels(call).load();
            case "transform" -> new WorkerModels(call).transform();
            case "transform_each" -> new WorkerModels(call).transformEach();
            case "operator" -> WorkerOperator.write(call);
            case "predict" -> new WorkerModels(call).predict();
            case "score" -> new WorkerModels(call).score();
            case "add_view" -> new WorkerModels(call).addView();
            case "report" -> new WorkerModels(call).report();
            case "evaluate" -> new WorkerModels(call, EvaluateRequest.OPTIONS).evaluate();
            case "stats" -> new WorkerModels(call, StatsRequest.OPTIONS).stats();
            case "maps" -> WorkerMaps.write(call);
            case "regions" -> WorkerRegions.fit(call);
            default -> throw new IllegalArgumentException("There is no operation " + operation + ".");
        };
        if (call.request().bool("verbose")) {
            call.console().release();
        }
        result.put("logged", newlyLogged());
        return result;
    }

    private synchronized List<String> newlyLogged() {
        List<String> all = log.warnings().stream().map(Finding::text).toList();
        List<String> added = all.subList(passedOn, all.size());
        passedOn = all.size();
        return added;
    }

    private static Map<String, @Nullable Object> options() {
        Map<String, @Nullable Object> declared = Json.object();
        Stream.concat(Shica.declaredOptions().stream(), ReadOptions.declaredOptions().stream())
                .forEach(option -> declared.put(
                        option.name(),
                        Json.object(
                                "kind", Option.format(option.kind()),
                                "values", option.label(),
                                "default", option.defaultText(),
                                "help", option.help())));
        return Json.object("declared", declared, "others", WorkerOptions.UNDECLARED);
    }

    /** Words a failure as the commands do. */
    private static Map<String, @Nullable Object> describe(Throwable failure) {
        StringWriter text = new StringWriter();
        PrintWriter writer = new PrintWriter(text);
        int status = ExitStatus.report(failure, new Console(writer, writer, false));
        String message = failure instanceof ShicaException
                ? String.valueOf(failure.getMessage())
                : text.toString().strip().replaceFirst("^error: ", "");
        return Json.object("wrong_input", status == ExitStatus.WRONG_INPUT, "text", message);
    }
}
