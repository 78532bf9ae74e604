package org.shica.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ModelFile;
import org.shica.formats.ReadOptions;
import picocli.CommandLine.TypeConversionException;

/** Sorts a call's options, which have the names of the flags of {@code shica fit}, among those who take them. */
record WorkerOptions(Shica method, ReadOptions reading, Resources resources, Arguments own) {
    /** What the command declares itself. Those from "maps" on concern its files, and have no effect here. */
    static final List<String> UNDECLARED = List.of(
            "threads",
            "max-memory",
            "scratch",
            "checkpoint",
            "start",
            "strict",
            "maps",
            "sources-as",
            "no-report",
            "no-checkpoint",
            "overwrite",
            "quiet");

    private static final Option<Integer> THREADS = Option.count("threads", 1, Integer.MAX_VALUE, "");

    static WorkerOptions of(Call call) {
        return of(call, List.of());
    }

    /** An operation's own options come before the others of the same name. */
    static WorkerOptions of(Call call, List<Option<?>> own) {
        Map<String, String> given = call.request().texts("options");
        if (call.request().has("arguments")) {
            given.putAll(call.request().texts("arguments"));
        }
        Map<Option<?>, String> arguments = new HashMap<>();
        Resources resources = resources(call, given);
        Shica method = Shica.auto().resources(resources);
        ReadOptions reading = ReadOptions.defaults().withThreads(resources.threads());
        for (Map.Entry<String, String> entry : given.entrySet()) {
            String name = entry.getKey();
            Optional<Option<?>> forReading = named(ReadOptions.declaredOptions(), name);
            Optional<Option<?>> argument = named(own, name);
            if (argument.isPresent()) {
                arguments.put(argument.get(), InputOptions.located(argument.get(), entry.getValue(), call::locate));
            } else if (forReading.isPresent()) {
                reading = reading.option(name, InputOptions.located(forReading.get(), entry.getValue(), call::locate));
            } else if (named(Shica.declaredOptions(), name).isPresent()) {
                method = method.option(name, entry.getValue());
            } else if (!UNDECLARED.contains(name)) {
                throw unknown(name, own);
            }
        }
        // An operation that makes many fits has no one state to save.
        if (given.containsKey("checkpoint") && own.isEmpty()) {
            method = method.checkpoint(call.locate(Path.of(given.get("checkpoint"))));
        }
        if (given.containsKey("start")) {
            method = method.startFrom(ModelFile.load(call.locate(Path.of(given.get("start")))));
        }
        return new WorkerOptions(method, reading, resources, new Arguments(arguments));
    }

    /** Returns the call's recordings, which may be in memory. */
    Input input(Call call, UnaryOperator<ReadOptions> change) {
        Input files = new Input(call.paths(), reading, call.console()).forFit(method);
        return files.with(call.withHeldViews(change.apply(files.options())));
    }

    private static Resources resources(Call call, Map<String, String> given) {
        String threads = given.get("threads");
        String scratch = given.getOrDefault("scratch", call.request().string("temporary"));
        return ResourceOptions.resources(
                call.console(),
                threads == null ? null : THREADS.parse(threads),
                given.containsKey("max-memory") ? bytes(given.get("max-memory")) : null,
                call.locate(Path.of(scratch)));
    }

    private static long bytes(String size) {
        try {
            return new ByteSize().convert(size);
        } catch (TypeConversionException e) {
            throw new InvalidInputException("Option 'max-memory': " + e.getMessage() + ".", e);
        }
    }

    private static Optional<Option<?>> named(List<Option<?>> options, String name) {
        return options.stream().filter(option -> option.name().equals(name)).findFirst();
    }

    private static InvalidInputException unknown(String name, List<Option<?>> own) {
        List<String> known = Stream.of(own, Shica.declaredOptions(), ReadOptions.declaredOptions())
                .flatMap(List::stream)
                .map(Option::toString)
                .distinct()
                .toList();
        return new InvalidInputException("There is no option \"" + name.replace('-', '_') + "\". The options are "
                + String.join(", ", known) + ".");
    }
}
