package org.shica.study.report.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The style sheet and scripts that are copied into every page. */
final class Assets {
    private static final String OWN = "/org/shica/study/report/";

    /** Each after those that it imports. */
    private static final List<String> MODULES = List.of(
            "numbers",
            "labels",
            "colours",
            "picture",
            "pointer",
            "save",
            "axes",
            "series",
            "timeline",
            "plot",
            "heatmap",
            "map",
            "spline",
            "scalp",
            "bars",
            "slices",
            "page");

    private Assets() {}

    static String styles() throws IOException {
        return read(OWN + "report.css");
    }

    /** Returns the modules as one. Without their leading imports they share a scope, so their names must differ. */
    static String script() throws IOException {
        StringBuilder script = new StringBuilder();
        for (String module : MODULES) {
            String text = read(OWN + module + ".js");
            while (text.startsWith("import ")) {
                text = text.substring(text.indexOf(';') + 1).stripLeading();
            }
            script.append(text);
        }
        return script.toString();
    }

    private static String read(String resource) throws IOException {
        try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IllegalStateException("The report needs " + resource + " on the class path.");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
