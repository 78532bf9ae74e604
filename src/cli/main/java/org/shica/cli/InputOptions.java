package org.shica.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.shica.Option;
import org.shica.cli.internal.Console;
import org.shica.formats.ReadOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The recordings, and how to read them. A command declares any other positional parameter before this mixin. */
final class InputOptions {
    private CommandSpec command = CommandSpec.create();

    @Parameters(
            paramLabel = "INPUT",
            index = "+",
            arity = "0..*",
            description = "One file for each subject or run, one file with every subject, or a folder.")
    private List<Path> inputs = new ArrayList<>();

    @Spec(Spec.Target.MIXEE)
    void declareIn(CommandSpec mixee) {
        command = mixee;
        DeclaredOptions.add(mixee, ReadOptions.declaredOptions());
    }

    Input of(Console console) {
        return of(console, UnaryOperator.identity());
    }

    Input of(Console console, UnaryOperator<Path> locate) {
        return new Input(inputs.stream().map(locate).toList(), readOptions(locate), console);
    }

    private ReadOptions readOptions(UnaryOperator<Path> locate) {
        ReadOptions options = ReadOptions.defaults().withThreads(ResourceOptions.threads(command));
        for (Map.Entry<Option<?>, String> given :
                DeclaredOptions.given(command, ReadOptions.declaredOptions()).entrySet()) {
            options = options.option(given.getKey().name(), located(given.getKey(), given.getValue(), locate));
        }
        return options;
    }

    static String located(Option<?> option, String text, UnaryOperator<Path> locate) {
        boolean isPath = option.kind() == Option.Kind.FILE
                && !(option.takesAuto() && text.equals(Option.AUTO))
                && !(option.equals(ReadOptions.MASK) && text.equals(ReadOptions.NO_MASK.getPath()));
        return isPath ? locate.apply(Path.of(text)).toString() : text;
    }
}
