package org.shica.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.shica.InvalidInputException;
import org.shica.Option;
import org.shica.Resources;
import org.shica.Shica;
import org.shica.cli.internal.worker.Call;
import org.shica.formats.ReadOptions;
import org.shica.internal.plan.Settings;
import picocli.CommandLine.TypeConversionException;

/** Sorts a call's options, which have the names of the flags of {@code shica fit}, among those who take them. */
record WorkerOptions(Shica method, ReadOptions reading, Resources resources) {
    /** What the command declares itself. Those from "maps" on concern its files, and have no effect here. */
    static final List<String> UNDECLARED = List.of(
            "threads",
            "max-memory",
            "scratch",
            "checkpoint",
            "strict",
            "maps",
            "sources-as",
            "no-report",
            "no-checkpoint",
            "overwrite",
            "quiet");

    private static final Option<Integer> THREADS = Option.count("threads", 1, Integer.MAX_VALUE, "");

    static WorkerOptions of(Call call) {
        Map<String, String> given = call.request().texts("options");
        Resources resources = resources(call, given);
        Shica method = Shica.ml().resources(resources);
        ReadOptions reading = ReadOptions.defaults().withThreads(resources.threads());
        for (Map.Entry<String, String> entry : given.entrySet()) {
            String name = entry.getKey();
            Optional<Option<?>> forReading = named(ReadOptions.declaredOptions(), name);
            if (forReading.isPresent()) {
                reading = reading.option(name, InputOptions.located(forReading.get(), entry.getValue(), call::locate));
            } else if (named(Shica.declaredOptions(), name).isPresent()) {
                method = method.option(name, entry.getValue());
            } else if (!UNDECLARED.contains(name)) {
                throw unknown(name);
            }
        }
        if (given.containsKey("checkpoint")) {
            method = method.checkpoint(call.locate(Path.of(given.get("checkpoint"))));
        }
        boolean missingRuns = Settings.of(method.options()).get(Settings.ALLOW_MISSING);
        return new WorkerOptions(method, reading.withMissingRuns(missingRuns), resources);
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

    private static InvalidInputException unknown(String name) {
        List<String> known = Stream.concat(Shica.declaredOptions().stream(), ReadOptions.declaredOptions().stream())
                .map(Option::toString)
                .toList();
        return new InvalidInputException("There is no option \"" + name.replace('-', '_') + "\". The options are "
                + String.join(", ", known) + ".");
    }
}
