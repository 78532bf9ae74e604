package org.shica.spark.internal.submit;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.shica.InvalidInputException;
import org.shica.formats.Layout;
import org.shica.formats.ReadOptions;
import org.shica.internal.settings.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The command line. Its options have the names and values that they have in {@code shica fit}. */
record Arguments(ParseResult parsed) {
    private static final List<String> SWITCHES = List.of("overwrite", "maps", "no-report", "strict", "quiet");
    private static final Map<String, BiFunction<ReadOptions, String, ReadOptions>> READING = Map.of(
            "layout", (options, value) -> options.withLayout(Layout.parse(value)),
            "mask", (options, value) -> options.withMask(absolute(value)),
            "variable", ReadOptions::withVariable,
            "condition", ReadOptions::withCondition,
            "channel-names", (options, value) -> options.withChannelNames(absolute(value)),
            "pick", (options, value) -> options.withPicks(List.of(value.split(","))),
            "runs", (options, value) -> options.withRunTable(absolute(value)));

    static Arguments parse(String... words) {
        try {
            return new Arguments(new CommandLine(command()).parseArgs(words));
        } catch (ParameterException wrong) {
            throw new InvalidInputException(wrong.getMessage() + ". See --help.", wrong);
        }
    }

    static String usage() {
        return new CommandLine(command()).getUsageMessage();
    }

    boolean has(String name) {
        return parsed.hasMatchedOption("--" + name);
    }

    List<Path> inputs() {
        return parsed.matchedPositionalValue(0, List.<String>of()).stream()
                .map(Arguments::absolute)
                .toList();
    }

    Path out() {
        return absolute(value("out"));
    }

    List<String> sourceFormats() {
        List<String> formats = has("sources-as") ? List.of(value("sources-as").split(",")) : List.of();
        if (!List.of("csv", "mat").containsAll(formats)) {
            throw new InvalidInputException("--sources-as cannot be " + value("sources-as") + ". Give csv or mat.");
        }
        return formats;
    }

    Settings settings() {
        Settings settings = Settings.DEFAULTS;
        for (String name : settings.asMap().keySet()) {
            settings = has(name) ? settings.with(name, value(name)) : settings;
        }
        return settings;
    }

    ReadOptions readOptions() {
        ReadOptions options = ReadOptions.defaults();
        for (Map.Entry<String, BiFunction<ReadOptions, String, ReadOptions>> option : READING.entrySet()) {
            options = has(option.getKey()) ? option.getValue().apply(options, value(option.getKey())) : options;
        }
        return options;
    }

    private String value(String name) {
        Object value = parsed.matchedOption("--" + name).getValue();
        return value.toString();
    }

    private static CommandSpec command() {
        CommandSpec command = CommandSpec.create().name("spark-submit shica-spark.jar");
        command.usageMessage()
                .abbreviateSynopsis(true)
                .description("Fit a model on Spark, and write sources.npy, model.npz, fit.json and report.html."
                        + " `shica fit --help` explains the options.");
        command.addPositional(PositionalParamSpec.builder()
                .paramLabel("INPUT")
                .arity("0..*")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description("Files or a folder that every machine sees.")
                .build());
        command.addOption(flag("help").usageHelp(true).build());
        command.addOption(valued("out").paramLabel("DIR").required(true).build());
        command.addOption(valued("sources-as").paramLabel("csv|mat").build());
        SWITCHES.forEach(name -> command.addOption(flag(name).build()));
        READING.keySet().forEach(name -> command.addOption(valued(name).build()));
        Settings.DEFAULTS
                .asMap()
                .forEach((name, usual) ->
                        command.addOption((usual.equals("false") ? flag(name) : valued(name)).build()));
        return command;
    }

    private static OptionSpec.Builder flag(String name) {
        return OptionSpec.builder("--" + name).type(boolean.class);
    }

    private static OptionSpec.Builder valued(String name) {
        return OptionSpec.builder("--" + name).type(String.class).paramLabel("VALUE");
    }

    /** Executors work in other folders than the driver does. */
    private static Path absolute(String path) {
        if (path.matches("[a-zA-Z][a-zA-Z0-9+.-]+://.*")) {
            throw new InvalidInputException(path + " is a URL. Give a path on a file system that every machine has"
                    + " mounted, or read the data into a DataFrame and use org.shica.spark.SharedIca.");
        }
        return Path.of(path).toAbsolutePath();
    }
}
