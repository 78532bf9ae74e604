package org.shica.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.shica.Shica;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How to fit: the engine's options, but for any that the command declares in its own way. */
final class FitOptions {
    private final List<org.shica.Option<?>> options = new ArrayList<>(Shica.declaredOptions());
    private CommandSpec command = CommandSpec.create();

    @Option(names = "--strict", description = "Exit with status 3 if a fit does not converge.")
    private boolean strict;

    FitOptions(String... leftOut) {
        options.removeIf(option -> List.of(leftOut).contains(option.name()));
    }

    @Spec(Spec.Target.MIXEE)
    void declareIn(CommandSpec mixee) {
        command = mixee;
        DeclaredOptions.add(mixee, options);
    }

    Shica configured() {
        Shica shica = Shica.auto();
        for (Map.Entry<org.shica.Option<?>, String> given :
                DeclaredOptions.given(command, options).entrySet()) {
            shica = shica.option(given.getKey().name(), given.getValue());
        }
        return shica;
    }

    /** Returns the exit status of a command that has written its results. */
    int status(boolean converged) {
        return strict && !converged ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
    }
}
