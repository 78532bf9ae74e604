package org.shica.study.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An element of a page. Whatever is added to it is escaped, unless it is an element itself. */
public final class Html {
    private final String tag;
    private final StringBuilder attributes = new StringBuilder();
    private final List<Object> children = new ArrayList<>();

    private Html(String tag) {
        this.tag = tag;
    }

    /** Returns an element around elements and text. */
    public static Html of(String tag, Object... children) {
        return new Html(tag).add(children);
    }

    /** Returns a division of a style class. */
    public static Html div(String style, Object... children) {
        return of("div", children).styled(style);
    }

    /** Returns a paragraph of small print. */
    public static Html note(Object... children) {
        return of("p", children).styled("note");
    }

    /** Returns a framed block under a title. */
    public static Html card(String title, Object... children) {
        return div("card", of("h3", title)).add(children);
    }

    /** Returns blocks that are folded away under a line, until the reader unfolds them. */
    public static Html folded(String line, Object... children) {
        return of("details", of("summary", line)).add(children);
    }

    /** Returns a table with a name and a value in each row. */
    public static Html facts(Map<String, String> facts) {
        Html table = of("table");
        for (Map.Entry<String, String> fact : facts.entrySet()) {
            table.add(of("tr", of("th", fact.getKey()), of("td", fact.getValue())));
        }
        return table;
    }

    /** Appends elements and text. */
    public Html add(Object... more) {
        children.addAll(List.of(more));
        return this;
    }

    /** Sets the style class. */
    public Html styled(String style) {
        return with("class", style);
    }

    /** Sets an attribute. */
    public Html with(String name, String value) {
        attributes.append(' ').append(name).append("=\"");
        escape(value, attributes);
        attributes.append('"');
        return this;
    }

    void appendTo(StringBuilder out) {
        out.append('<').append(tag).append(attributes).append('>');
        for (Object child : children) {
            if (child instanceof Html element) {
                element.appendTo(out);
            } else {
                escape(child.toString(), out);
            }
        }
        if (!tag.equals("input")) {
            out.append("</").append(tag).append('>');
        }
    }

    private static void escape(String text, StringBuilder out) {
        for (int k = 0; k < text.length(); k++) {
            char letter = text.charAt(k);
            switch (letter) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.append(letter);
            }
        }
    }
}
