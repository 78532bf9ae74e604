package org.shica.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.cli.internal.Console;
import org.shica.formats.internal.json.Json;
import picocli.CommandLine.Command;

@Command(description = "Print each command's options as JSON, for programs that call shica.")
final class OptionsCommand extends Subcommand {
    @Override
    int run(Console console) {
        Map<String, List<String>> names = new LinkedHashMap<>();
        Commands.parser("")
                .getSubcommands()
                .forEach((name, command) -> names.put(
                        name,
                        command.getCommandSpec().options().stream()
                                .map(option -> option.longestName().substring(2))
                                .toList()));
        console.result("%s", Json.text(names));
        return ExitStatus.DONE;
    }
}
