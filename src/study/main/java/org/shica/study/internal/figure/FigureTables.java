package org.shica.study.internal.figure;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.shica.formats.OutputFolder;

/** Writes the numbers behind a figure as CSV: what is drawn, and every run that went into it. */
public final class FigureTables {
    private FigureTables() {}

    public static void write(Figure figure, OutputFolder out) {
        List<String> drawn = new ArrayList<>(List.of("method,x,value,low,high"));
        List<String> runs = new ArrayList<>(List.of("method,x,run,value"));
        for (Point point : figure.points()) {
            String key = point.method() + "," + point.x() + ",";
            drawn.add(key + point.value() + "," + point.low() + "," + point.high());
            for (int run = 0; run < point.runs().length; run++) {
                runs.add(key + run + "," + point.runs()[run]);
            }
        }
        out.write(figure.file(".csv"), file -> Files.write(file, drawn));
        out.write(figure.file("-runs.csv"), file -> Files.write(file, runs));
    }
}
