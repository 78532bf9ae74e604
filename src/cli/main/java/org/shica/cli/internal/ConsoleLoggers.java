package org.shica.cli.internal;

import java.text.MessageFormat;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Sends what libraries log through {@link System.Logger} to the running command's console, as plain lines. */
public final class ConsoleLoggers extends System.LoggerFinder {
    private static volatile @Nullable Console console;

    /** Called by the service loader. */
    public ConsoleLoggers() {}

    /** Directs log records to a console from now on. */
    public static void sendTo(Console target) {
        console = target;
    }

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new ConsoleLogger(name);
    }

    private record ConsoleLogger(String name) implements System.Logger {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public boolean isLoggable(Level level) {
            Level least = name.startsWith("org.shica") ? Level.INFO : Level.WARNING;
            return level != Level.OFF && level.getSeverity() >= least.getSeverity();
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
            Console target = console;
            if (!isLoggable(level)) {
                return;
            }
            if (target == null) {
                // The jar is on the class path of somebody else's program, which would have logged there.
                java.util.logging.Logger.getLogger(name)
                        .log(
                                level == Level.INFO ? java.util.logging.Level.INFO : java.util.logging.Level.WARNING,
                                message,
                                thrown);
            } else if (level == Level.INFO) {
                target.note(message);
            } else {
                target.warn(message);
            }
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
            if (isLoggable(level)) {
                String message = values == null || values.length == 0 ? format : MessageFormat.format(format, values);
                log(level, bundle, message, (Throwable) null);
            }
        }
    }
}
