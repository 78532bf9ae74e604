package org.shica.study.report.internal.page;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shica.formats.internal.json.Json;

/** One self-contained page. Its words are markup, and so need no script; its charts are data that scripts draw. */
public final class Page {
    /** The policy forbids every request, so the page cannot reach a network whatever a name in it says. */
    private static final String HEAD = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; img-src data:; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
        """;

    private final String title;
    private final Html body;
    private final List<Map<String, Object>> charts = new ArrayList<>();
    private final Map<String, Object> data = new LinkedHashMap<>(Map.of("charts", charts));

    /** Starts a page with its heading. */
    public Page(String title, String subtitle) {
        this.title = title;
        body = Html.of("main", Html.of("header", Html.of("h1", title), Html.note(subtitle)));
        body.add(Html.of("noscript", "The charts need JavaScript."));
    }

    /** Appends a block. */
    public void add(Html block) {
        body.add(block);
    }

    /** Appends blocks under a heading. */
    public void section(String heading, Html... blocks) {
        add(Html.of("section", Html.of("h2", heading)).add((Object[]) blocks));
    }

    /** Returns a chart under a small caption, for the caller to place. */
    public Html captioned(String caption, Chart chart) {
        return Html.of("figure", Html.of("figcaption", caption), host(caption, chart));
    }

    /** Returns a chart in a card with a title and a note, for the caller to place. */
    public Html card(String heading, String note, Chart chart) {
        return Html.card(heading, Html.note(note), Html.of("figure", host(heading, chart)));
    }

    /** Hands the scripts data that several charts share. */
    public void attach(String name, Object shared) {
        data.put(name, shared);
    }

    /** Creates or replaces the file. */
    public void write(Path file) throws IOException {
        StringBuilder out = new StringBuilder(1 << 18).append(HEAD);
        Html.of("title", title).appendTo(out);
        out.append("\n<style>\n").append(Assets.styles()).append("</style>\n</head>\n<body>\n");
        body.appendTo(out);
        // In JSON a "<" can only be inside a string. Without any, no name can end the script element.
        out.append("\n<script type=\"application/json\" id=\"data\">")
                .append(Json.text(data).replace("<", "\\u003c"));
        out.append("</script>\n<script type=\"module\">\n").append(Assets.script());
        out.append("</script>\n</body>\n</html>\n");
        Files.write(file, out.toString().getBytes(StandardCharsets.UTF_8));
    }

    private Html host(String label, Chart chart) {
        charts.add(chart.spec());
        return Html.of("div")
                .with("data-chart", Integer.toString(charts.size() - 1))
                .with("role", "img")
                .with("aria-label", label);
    }
}
