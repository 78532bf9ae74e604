package org.shica.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.Option;
import org.shica.Shica;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Puts declared options on a command line. The declarations check the values. */
@Command
final class DeclaredOptions {
    private final List<Option<?>> options;
    private CommandSpec command = CommandSpec.create();

    /** Makes a mixin. */
    DeclaredOptions(List<Option<?>> options) {
        this.options = options;
    }

    @Spec(Spec.Target.MIXEE)
    void declareIn(CommandSpec mixee) {
        command = mixee;
        add(mixee, options);
    }

    Arguments given() {
        return new Arguments(given(command, options));
    }

    static void add(CommandSpec command, List<Option<?>> options) {
        for (Option<?> option : options) {
            String label = option.name().equals("method") && option.kind() == Option.Kind.WORD
                    ? String.join("|", Shica.methods())
                    : option.label();
            OptionSpec.Builder flag = OptionSpec.builder("--" + option.name())
                    .description(option.help().replace("%", "%%"));
            command.addOption((switch (option.kind()) {
                        case FLAG -> flag.type(boolean.class);
                        case LIST ->
                            flag.type(List.class)
                                    .auxiliaryTypes(String.class)
                                    .splitRegex(",")
                                    .paramLabel(label);
                        case WORD, TEXT, FILE -> flag.type(String.class).paramLabel(label);
                    })
                    .build());
        }
    }

    /** Returns the text of each of these options that was given. */
    static Map<Option<?>, String> given(CommandSpec command, List<Option<?>> options) {
        Map<Option<?>, String> texts = new LinkedHashMap<>();
        for (Option<?> option : options) {
            OptionSpec flag = command.commandLine().getParseResult().matchedOption("--" + option.name());
            if (flag != null) {
                texts.put(option, Option.format(flag.<Object>getValue()));
            }
        }
        return texts;
    }
}
