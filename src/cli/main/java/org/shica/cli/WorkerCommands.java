package org.shica.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ReadOptions;
import org.shica.formats.internal.json.Json;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Runs one of the commands on a call's views, which may be in memory. The results go to the call's folder. */
final class WorkerCommands {
    private static final String OWN_FILES = "maps|sources-as|no-report|no-checkpoint|checkpoint|overwrite|quiet";

    private WorkerCommands() {}

    /** The estimator's "options" are passed if the command has them, and the method's "arguments" in any case. */
    static Map<String, @Nullable Object> run(Call call) {
        String name = call.request().string("command");
        CommandLine parser = Commands.parser(name)
                .registerConverter(
                        Path.class, text -> text.equals(Option.AUTO) ? Path.of(text) : call.locate(Path.of(text)));
        CommandSpec command =
                Objects.requireNonNull(parser.getSubcommands().get(name)).getCommandSpec();

        ReadOptions reading = call.withHeldViews(WorkerOptions.of(call).reading());
        for (CommandSpec mixin : command.mixins().values()) {
            if (mixin.userObject() instanceof InputOptions input) {
                input.startFrom(reading);
            }
        }
        Map<String, String> flags = call.request().texts("options");
        ReadOptions.declaredOptions().forEach(option -> flags.remove(option.name()));
        flags.keySet().removeIf(flag -> flag.matches(OWN_FILES) || command.findOption("--" + flag) == null);
        flags.putAll(call.request().texts("arguments"));

        List<String> arguments =
                new ArrayList<>(List.of(name, "--out=" + call.request().string("folder")));
        flags.forEach((flag, text) -> arguments.add(asFlag(command, flag, text)));
        arguments.add("--");
        if (call.hasFile("model")) {
            arguments.add(call.file("model").toString());
        }
        call.paths().forEach(path -> arguments.add(path.toString()));

        parser.parseArgs(arguments.toArray(String[]::new));
        int status = ((Subcommand) command.userObject()).execute(call.console());
        return Json.object(
                "converged",
                status != ExitStatus.NOT_CONVERGED,
                "warnings",
                call.console().warnings());
    }

    private static String asFlag(CommandSpec command, String flag, String text) {
        if (command.findOption("--" + flag) == null) {
            throw new InvalidInputException(command.name() + " has no argument \"" + flag.replace('-', '_') + "\".");
        }
        return "--" + flag + "=" + text;
    }
}
