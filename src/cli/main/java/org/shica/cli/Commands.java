package org.shica.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.shica.Backend;
import org.shica.cli.internal.Console;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The shica command itself, and the list of its subcommands. */
@Command(
        name = "shica",
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        description = "Shared ICA: finds the sources that several subjects' recordings have in common.",
        footer = "%nStart with `shica demo`. `shica COMMAND --help` lists a command's options.")
final class Commands {
    private static final int HELP_WIDTH = 100;

    private Commands() {}

    private static Map<String, Class<? extends Subcommand>> byName() {
        Map<String, Class<? extends Subcommand>> commands = new LinkedHashMap<>();
        commands.put("demo", DemoCommand.class);
        commands.put("inspect", InspectCommand.class);
        commands.put("fit", FitCommand.class);
        commands.put("transform", TransformCommand.class);
        commands.put("predict", PredictCommand.class);
        commands.put("add-view", AddViewCommand.class);
        commands.put("stats", StatsCommand.class);
        commands.put("evaluate", EvaluateCommand.class);
        commands.put("simulate", SimulateCommand.class);
        commands.put("reproduce", ReproduceCommand.class);
        commands.put("bench", BenchCommand.class);
        commands.put("doctor", DoctorCommand.class);
        commands.put("options", OptionsCommand.class);
        commands.put("worker", WorkerCommand.class);
        return commands;
    }

    /** Returns a parser for one command, since each costs start-up time, or for all if there is none of that name. */
    static CommandLine parser(String wanted) {
        CommandLine parser = new CommandLine(new Commands());
        Map<String, Class<? extends Subcommand>> commands = byName();
        commands.forEach((name, type) -> {
            if (name.equals(wanted) || !commands.containsKey(wanted)) {
                parser.addSubcommand(name, type);
            }
        });
        return styled(parser);
    }

    static CommandLine styled(CommandLine parser) {
        return parser.setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    /** Runs what the arguments ask for, and returns the exit status. */
    static int run(CommandLine parser, Console console, String... arguments) {
        try {
            CommandLine.ParseResult parsed = parser.parseArgs(arguments);
            int status = ExitStatus.DONE;
            if (!CommandLine.printHelpIfRequested(parsed)) {
                if ((parsed.hasSubcommand() ? parsed.subcommand() : parsed)
                                .commandSpec()
                                .userObject()
                        instanceof Subcommand command) {
                    status = command.execute(console);
                } else {
                    parser.usage(console.out());
                }
            }
            console.release();
            return status;
        } catch (RuntimeException | Error failure) {
            return ExitStatus.report(failure, console);
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"shica " + Backend.version()};
        }
    }
}
