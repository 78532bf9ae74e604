package org.shica.study.internal.figure;

import org.shica.formats.OutputFolder;
import org.shica.formats.internal.text.TableWriter;

/** Writes the numbers behind a figure as CSV: what is drawn, and every run that went into it. */
public final class FigureTables {
    private FigureTables() {}

    public static void write(Figure figure, OutputFolder out) {
        TableWriter.write(out.file(figure.file(".csv")), table -> {
            table.row("method", "x", "value", "low", "high");
            figure.points()
                    .forEach(point -> table.row(point.method(), point.x(), point.value(), point.low(), point.high()));
        });
        TableWriter.write(out.file(figure.file("-runs.csv")), table -> {
            table.row("method", "x", "run", "value");
            for (Point point : figure.points()) {
                for (int run = 0; run < point.runs().length; run++) {
                    table.row(point.method(), point.x(), run + 1, point.runs()[run]);
                }
            }
        });
    }
}
