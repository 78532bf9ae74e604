package org.shica.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completion script for Bash and Zsh. The build runs it. */
final class Completion {
    private Completion() {}

    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), script());
    }

    static String script() {
        CommandLine parser = Commands.parser("");
        parser.getSubcommands().values().forEach(command -> offerChoices(command.getCommandSpec()));
        return AutoComplete.bash("shica", parser);
    }

    /** An option's label lists its words, as in "lbfgs|em" or "N|auto". */
    private static void offerChoices(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.paramLabel().contains("|")) {
                List<String> words = List.of(option.paramLabel().split("\\|", -1)).stream()
                        .filter(word -> Character.isLowerCase(word.charAt(0)))
                        .toList();
                command.remove(option);
                command.addOption(option.toBuilder().completionCandidates(words).build());
            }
        }
    }
}
