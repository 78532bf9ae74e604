package org.shica.cli;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.shica.Backend;
import org.shica.Resources;
import org.shica.cli.internal.Console;
import org.shica.cli.internal.Table;
import picocli.CommandLine.Command;

@Command(description = "Show the Java, BLAS, vector width and threads in use, and why anything is off.")
final class DoctorCommand extends Subcommand {
    private static final String[] TUNING_VARIABLES = {"OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"};

    @Override
    int run(Console console) {
        // The machine comes first, since it still helps when the BLAS fails to load.
        console.result("%s", machine());
        console.result("%s", arithmetic());
        for (String variable : TUNING_VARIABLES) {
            if (System.getenv(variable) != null) {
                console.result(
                        "%s is set, and overrides OpenBLAS's own tuning. Unset it unless you need it.", variable);
            }
        }
        Backend.notes().forEach(note -> console.result("%s", note));
        if (Backend.notes().isEmpty()) {
            console.result("%nEvery fast path is on.");
        }
        return ExitStatus.DONE;
    }

    private static Table machine() {
        return new Table()
                .row("shica", Backend.version())
                .row("JDK", Runtime.version() + ", " + property("java.vendor") + ", in " + property("java.home"))
                .row("system", property("os.name") + " " + property("os.version") + ", " + property("os.arch"))
                .row("threads", Resources.defaults().threads())
                .row("memory", memory());
    }

    private static Table arithmetic() {
        int bits = Backend.vectorBits();
        return new Table()
                .row("BLAS", Backend.blasDetails())
                .row(
                        "speed",
                        String.format(Locale.ROOT, "%.1f GFLOP/s in dgemm on one thread", Backend.measureGigaflops()))
                .row("vectors", bits > 0 ? bits + " bits" : "0 bits (scalar kernels)");
    }

    private static String memory() {
        long total =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return ByteSize.describe((double) total) + ", of which the Java heap may take "
                + ByteSize.describe((double) Runtime.getRuntime().maxMemory());
    }

    private static String property(String name) {
        return System.getProperty(name, "unknown");
    }
}
